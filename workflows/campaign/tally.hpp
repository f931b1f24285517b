#pragma once

#include <map>
#include <tuple>

#include "rngscope/workflows/campaign/job.hpp"
#include "rngscope/workflows/gate/config.hpp"

namespace rngscope {

/// Adds up a campaign's jobs. The outcome is the same to the last bit in whatever order they come.
class CampaignTally {
 public:
  /// `campaign` must outlive it.
  explicit CampaignTally(const Campaign& campaign);

  [[nodiscard]] bool has(std::size_t index) const { return jobs_.at(index).has_value(); }
  [[nodiscard]] std::size_t count() const { return count_; }
  /// Ignores a job that it has, or that is not of this campaign.
  void add(const JobRecord& record);

  /// The jobs' outcomes, and the second-level tests, run with these options.
  [[nodiscard]] GateEntry entry(const RunOptions& options) const;

 private:
  struct PValueSum {
    std::uint64_t count = 0;
    std::uint64_t millionths = 0;  ///< Of -log10 p: integers add up alike in any order.
  };

  class SecondLevel;

  const Campaign& campaign_;
  std::vector<std::optional<JobSummary>> jobs_;
  std::vector<std::optional<std::uint64_t>> digests_;
  std::size_t count_ = 0;
  std::map<std::tuple<std::string, std::string, std::string>, PValueSum> sums_;  ///< By names.
};

}  // namespace rngscope
