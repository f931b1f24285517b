#include "rngscope/workflows/campaign/campaign.hpp"

#include <fmt/core.h>
#include <oneapi/tbb/info.h>

#include <mutex>
#include <thread>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/core/version.hpp"
#include "rngscope/generators/inputs/reals.hpp"
#include "rngscope/generators/point_sets/registry.hpp"
#include "rngscope/workflows/campaign/journal.hpp"
#include "rngscope/workflows/campaign/tally.hpp"

namespace rngscope {
namespace {

namespace fs = std::filesystem;

/// Unless told otherwise, a job hangs if it takes ten minutes more than it would at 10 MB/s.
constexpr double kPatienceSeconds = 600;
constexpr double kSlowestBytesPerSecond = 1e7;

/// The arguments of `rngscope` that give the job's results.
std::string job_arguments(const GateConfig& config, const Campaign& campaign,
                          const CampaignJob& job) {
  const GateSource& shared = campaign.shared;
  const BatteryOptions& battery = shared.options.battery;
  const double alpha = config.alpha_each() / 2 / static_cast<double>(campaign.jobs.size());
  std::string text = fmt::format("test {} --seed {} --battery {} --alpha {}", shell_quote(job.spec),
                                 job.seed, name_of(battery.battery), alpha);
  if (battery.run.max_bytes) text += fmt::format(" --max-bytes {}", *battery.run.max_bytes);
  if (const auto range = shared.request.range)
    text += fmt::format(" --range {}..{}", range->min, range->max);
  if (shared.request.column) text += " --column " + shell_quote(*shared.request.column);
  for (const std::string& name : battery.run.only) text += " --only " + shell_quote(name);
  // An accepted failure must not end the job before another can show.
  if (shared.accepted && !shared.accepted->empty()) text += " --keep-going";
  return text;
}

/// The size and age of the files that a spec names, up to its first redirection.
std::string file_stamps(const std::string& spec) {
  const std::size_t colon = spec.find(':');
  if (colon == std::string::npos) return {};
  const std::string rest = spec.substr(colon + 1, spec.find('>') - colon - 1);
  std::vector<std::string_view> words = split(rest, ' ');
  words.emplace_back(rest);
  std::string stamps;
  for (const std::string_view word : words) {
    std::error_code not_a_file;
    const auto size = fs::file_size(word, not_a_file);
    if (not_a_file) continue;
    stamps += fmt::format(" {} {}", size,
                          fs::last_write_time(word, not_a_file).time_since_epoch().count());
  }
  return stamps;
}

/// A battery that is run on this checks its options, and does nothing else.
class NoInput final : public Source {
 public:
  [[nodiscard]] Range range() const override { return Range::of_bits(64); }
  std::size_t fill(std::span<std::uint64_t> /*values*/) override { return 0; }
};

}  // namespace

void work_through(const JobQueue& queue) {
  while (const auto order = queue.take()) {
    if (const auto record = run_job(*order, queue.stop)) queue.finish(*record);
  }
}

JobPool local_job_pool(int workers) {
  return [workers](const JobQueue& queue) {
    // These threads only wait for processes, which is no work for a task scheduler.
    std::vector<std::jthread> threads(workers > 0 ? workers : tbb::info::default_concurrency());
    for (std::jthread& thread : threads) thread = std::jthread{[&] { work_through(queue); }};
  };
}

void require_runnable(const Campaign& campaign) {
  SourceRequest first = campaign.shared.request;
  first.spec = campaign.jobs.front().spec;
  first.seed = campaign.jobs.front().seed;
  if (!can_reopen(first.spec) || is_point_set(first.spec)) {
    refuse("a campaign needs a generator, files, a command or a plugin, not {}",
           excerpt(first.spec));
  }
  if (!is_data_source(first.spec) && Spec::name_of(first.spec) != "plugin") require_usable(first);
  NoInput nothing;
  static_cast<void>(run_battery(nothing, campaign.shared.options.battery));
}

fs::path journal_path(const GateConfig& config, const Campaign& campaign) {
  std::uint64_t hash = 0;
  const auto absorb = [&](std::string_view text) {
    for (const char c : text) hash = mix64(hash + kGoldenGamma + static_cast<unsigned char>(c));
  };
  absorb(version());
  absorb(campaign.shared.name);
  std::string_view previous;
  for (const CampaignJob& job : campaign.jobs) {
    absorb(job_arguments(config, campaign, job));
    if (job.spec != previous) absorb(file_stamps(job.spec));
    previous = job.spec;
  }
  return fs::path{config.journal_folder} / fmt::format("{:016x}.jsonl", hash);
}

GateEntry run_campaign(const GateConfig& config, const Campaign& campaign,
                       const CampaignOptions& options) {
  CampaignTally tally{campaign};
  Journal journal{journal_path(config, campaign),
                  [&](const JobRecord& record) { tally.add(record); }};
  const std::size_t total = campaign.jobs.size();
  if (options.on_progress) options.on_progress(tally.count(), total);

  const std::string launcher =
      fmt::format("cd {} && exec {} ", shell_quote(fs::current_path().string()),
                  shell_quote(options.program.string()));
  const auto bytes = static_cast<double>(campaign.shared.options.battery.run.max_bytes.value_or(0));
  const double timeout = campaign.shared.timeout_seconds.value_or(
      std::min(kPatienceSeconds + bytes / kSlowestBytesPerSecond, 1e9));

  std::mutex mutex;
  std::size_t next = 0;
  std::exception_ptr failure;
  const auto take = [&]() -> std::optional<JobOrder> {
    const std::lock_guard lock{mutex};
    while (next < total && tally.has(next)) ++next;
    if (next == total || failure || options.stop.requested()) return std::nullopt;
    const std::size_t index = next++;
    return JobOrder{
        index,
        launcher + job_arguments(config, campaign, campaign.jobs[index]) + " --threads 1 --json -",
        timeout};
  };
  const auto finish = [&](const JobRecord& record) {
    const std::lock_guard lock{mutex};
    try {
      journal.append(record);
      tally.add(record);
      if (options.on_progress) options.on_progress(tally.count(), total);
    } catch (...) {
      failure = std::current_exception();
    }
  };
  options.pool({take, finish, options.stop});
  if (failure) std::rethrow_exception(failure);
  return tally.entry(config.alpha_each() / 2);
}

}  // namespace rngscope
