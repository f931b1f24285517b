#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "rngscope/workflows/campaign/job.hpp"
#include "rngscope/workflows/gate/config.hpp"

namespace rngscope {

/// The jobs that are left. Any thread may call these, and neither throws.
struct JobQueue {
  std::function<std::optional<JobOrder>()> take;
  std::function<void(const JobRecord&)> finish;
  Stop stop;
};

/// Works through a queue, and returns once every job that it took has ended.
using JobPool = std::function<void(const JobQueue&)>;

/// Runs jobs one after another until the queue is empty.
void work_through(const JobQueue& queue);
/// So many at a time on this machine; 0 means one for each core.
[[nodiscard]] JobPool local_job_pool(int workers = 0);

struct CampaignOptions {
  std::filesystem::path program;  ///< The rngscope executable, which each job runs.
  JobPool pool = local_job_pool();
  Stop stop;
  /// Called at the start, with the jobs that the journal had, and after each job.
  std::function<void(std::size_t done, std::size_t total)> on_progress;
};

/// Throws Error on a spec or a choice of tests that no job could run. Outside sources are left to
/// their jobs, where a crash or a hang harms nothing.
void require_runnable(const Campaign& campaign);

/// Runs the jobs that the campaign's journal lacks. Half of the campaign's false-alarm rate is
/// divided among the jobs, and half goes to the second-level tests.
[[nodiscard]] GateEntry run_campaign(const GateConfig& config, const Campaign& campaign,
                                     const CampaignOptions& options);

/// Its name depends on everything that the jobs' results do, the files that they run included,
/// so that a changed campaign never resumes from stale results.
[[nodiscard]] std::filesystem::path journal_path(const GateConfig& config,
                                                 const Campaign& campaign);

}  // namespace rngscope
