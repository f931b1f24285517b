#include "rngscope/workflows/campaign/tally.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "rngscope/core/text.hpp"
#include "rngscope/core/version.hpp"
#include "rngscope/reports/describe.hpp"
#include "rngscope/reports/gate/baseline.hpp"
#include "rngscope/reports/saved.hpp"
#include "rngscope/tests_stat/judge.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kJobsNamed = 5;
constexpr double kMillion = 1e6;
/// Over thousands of jobs, the slight error of an approximate null law would itself be detected.
/// So -ln p is taken to have a mean of up to this, not exactly 1.
constexpr double kNullLawAllowance = 1.1;

std::string name_of_job(const CampaignJob& job) {
  return fmt::format("{}, seed {}", job.spec, job.seed);
}

/// Fisher's method: for n independent uniform p-values, the sum of -ln p is gamma with shape n.
/// Only the upper tail is judged, since the p-values of discrete statistics lean high.
Statistic fisher_statistic(const std::string& name, double sum, std::uint64_t count) {
  const auto jobs = static_cast<double>(count);
  return {name + ", over the jobs", sum / jobs, gamma_tails(sum / kNullLawAllowance, jobs),
          fmt::format("-ln p averages {:.3g} over {} jobs; 1 is expected", sum / jobs, count),
          true};
}

Statistic duplicates_statistic(const Campaign& campaign,
                               std::span<const std::optional<std::uint64_t>> digests) {
  Statistic statistic{.name = "jobs that repeat another", .one_sided = true};
  std::map<std::uint64_t, std::size_t> first_with;
  for (std::size_t i = 0; i < digests.size(); ++i) {
    if (!digests[i]) continue;
    const auto [first, is_new] = first_with.try_emplace(*digests[i], i);
    if (!is_new && statistic.value++ == 0) {
      statistic.detail =
          name_of_job(campaign.jobs[i]) + " repeats " + name_of_job(campaign.jobs[first->second]);
    }
  }
  const double jobs = static_cast<double>(first_with.size()) + statistic.value;
  if (jobs < 2)
    return {.name = statistic.name, .detail = fmt::format("needs 2 jobs, got {}", jobs)};
  statistic.tails =
      poisson_tails(static_cast<std::uint64_t>(statistic.value), jobs * (jobs - 1) * 0x1p-65);
  return statistic;
}

std::optional<GateRemark> remark_on_jobs(const std::vector<JobSummary>& jobs, JobEnd end) {
  static const std::map<JobEnd, std::string_view> kVerbs{{JobEnd::fail, "failed"},
                                                         {JobEnd::inconclusive, "had no verdict"},
                                                         {JobEnd::error, "ended in an error"},
                                                         {JobEnd::crashed, "crashed"},
                                                         {JobEnd::hung, "hung"}};
  GateRemark remark{end == JobEnd::fail ? RemarkKind::new_failure : RemarkKind::incomplete};
  std::size_t count = 0;
  for (const JobSummary& job : jobs) {
    if (job.end != end || ++count > kJobsNamed) continue;
    remark.evidence.push_back(name_of_job({job.spec, job.seed}) + ": " + job.detail);
  }
  if (count == 0) return std::nullopt;
  remark.text = fmt::format("{} of {} jobs {}.", count, jobs.size(), kVerbs.at(end));
  return remark;
}

}  // namespace

CampaignTally::CampaignTally(const Campaign& campaign)
    : campaign_{campaign}, jobs_(campaign.jobs.size()), digests_(campaign.jobs.size()) {}

void CampaignTally::add(const JobRecord& record) {
  if (record.index >= jobs_.size() || has(record.index)) return;
  ++count_;
  digests_[record.index] = record.digest;
  const auto& [spec, seed] = campaign_.jobs[record.index];
  JobSummary& job =
      jobs_[record.index].emplace(JobSummary{spec, seed, record.end, record.bytes, record.detail});
  if (record.end != JobEnd::pass && record.end != JobEnd::fail) return;

  std::vector<const TestResult*> counted;
  std::set<std::string> failing;
  const TestResult* worst = nullptr;
  for (const TestResult& result : record.results) {
    if (campaign_.shared.accepted && is_accepted(result, *campaign_.shared.accepted)) continue;
    counted.push_back(&result);
    if (result.verdict != Status::fail) continue;
    failing.insert(family_of(result));
    if (worst == nullptr || result.log10_p < worst->log10_p) worst = &result;
  }
  job.end = worst == nullptr ? JobEnd::pass : JobEnd::fail;
  if (worst != nullptr) {
    job.detail = fmt::format("fails {}; worst is {}, {}",
                             join(std::vector<std::string>{failing.begin(), failing.end()}, ", "),
                             name_of_statistic(*worst),
                             evidence_of({.log10_p = worst->log10_p, .verdict = Status::fail}));
    return;  // It is reported as it is, and would drown the second level.
  }
  for (const TestResult* result : counted) {
    PValueSum& sum = sums_[{result->test, result->family, result->statistic}];
    ++sum.count;
    sum.millionths +=
        static_cast<std::uint64_t>(std::clamp(-result->log10_p, 0.0, 300.0) * kMillion);
  }
}

std::vector<TestResult> CampaignTally::second_level(double alpha, std::uint64_t bytes) const {
  const Judge judge{alpha, static_cast<double>(sums_.size() + 1)};
  std::vector<TestResult> results{judge.judge(
      {"equal-jobs", "campaign",
       "Jobs that should be independent give the same numbers, so replications would be copies."},
      duplicates_statistic(campaign_, digests_), bytes)};
  for (const auto& [names, sum] : sums_) {
    const auto& [test, family, statistic] = names;
    const double total = static_cast<double>(sum.millionths) / kMillion * std::numbers::ln10;
    results.push_back(judge.judge(
        {test, family, "No one job fails, but their p-values lean low: they share a weak flaw."},
        fisher_statistic(statistic, total, sum.count), bytes));
  }
  return results;
}

GateEntry CampaignTally::entry(double alpha) const {
  const GateSource& shared = campaign_.shared;
  GateEntry entry{shared.name,
                  {.source = shared.request.spec,
                   .battery = std::string{name_of(shared.options.battery.battery)},
                   .version = std::string{version()},
                   .alpha = alpha,
                   .interrupted = count_ < jobs_.size()}};
  Report& report = entry.report;
  for (const auto& job : jobs_) {
    if (!job) continue;
    entry.jobs.push_back(*job);
    report.bytes += job->bytes;
  }
  report.results = second_level(alpha, report.bytes);
  report.verdict = verdict_of(report);
  entry.remarks = judge_failures(report, shared.accepted, {});
  for (const JobEnd end :
       {JobEnd::fail, JobEnd::inconclusive, JobEnd::error, JobEnd::crashed, JobEnd::hung}) {
    if (const auto remark = remark_on_jobs(entry.jobs, end)) {
      report.verdict = worse_of(report.verdict, verdict_of(*remark));
      entry.remarks.push_back(*remark);
    }
  }
  if (report.interrupted) {
    entry.remarks.push_back(
        {RemarkKind::incomplete, fmt::format("Stopped after {} of {} jobs; run it again to resume.",
                                             count_, jobs_.size())});
  }
  return entry;
}

}  // namespace rngscope
