#include "rngscope/tests_stat/calibration.hpp"

#include <fmt/core.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <numbers>
#include <numeric>

#include "rngscope/core/numbers.hpp"
#include "rngscope/tests_stat/finish_report.hpp"
#include "rngscope/tests_stat/judge.hpp"
#include "rngscope/tests_stat/runner/pipeline.hpp"

namespace rngscope {
namespace {

constexpr std::array kClassEnds{0.001, 0.01, 0.05, 0.1,  0.2,  0.35,  0.5,
                                0.65,  0.8,  0.9,  0.95, 0.99, 0.999, 1.0};
constexpr double kTailLevel = 0.01;

/// P[X > x] + v P[X = x], which is uniform if v is.
double randomised_upper_tail(const Statistic& statistic, double v) {
  const double upper = std::exp(statistic.tails->log_upper);
  // worst_of() leaves its lower tail out, and its law has next to no atoms.
  if (statistic.one_sided && statistic.tails->log_lower == 0 && upper < 1) return upper;
  const double above = -std::expm1(statistic.tails->log_lower);
  return above + v * (upper - above);
}

class PValueTally {
 public:
  explicit PValueTally(std::string name) : name_{std::move(name)} {}

  void add(const Statistic& statistic, std::uint64_t random) {
    const double u = randomised_upper_tail(statistic, static_cast<double>(random >> 11) * 0x1p-53);
    ++classes_[std::lower_bound(kClassEnds.begin(), kClassEnds.end() - 1, u) - kClassEnds.begin()];
    in_tail_ += statistic.log_p() <= std::log(kTailLevel) ? 1 : 0;
    smallest_log_p_ = std::min(smallest_log_p_, statistic.log_p());
    ++runs_;
  }

  [[nodiscard]] std::array<Statistic, 3> statistics() const {
    std::array<double, kClassEnds.size()> law{};
    std::adjacent_difference(kClassEnds.begin(), kClassEnds.end(), law.begin());
    const auto runs = static_cast<double>(runs_);
    const double log10_p = smallest_log_p_ / std::numbers::ln10;
    std::array<Statistic, 3> all{
        frequency_statistic(name_ + ": uniform", classes_, law),
        Statistic{name_ + ": tail", static_cast<double>(in_tail_),
                  binomial_tails(in_tail_, runs_, kTailLevel),
                  fmt::format("{} of {} p-values are at most {}", in_tail_, runs_, kTailLevel),
                  true},
        worst_statistic(
            name_ + ": smallest", log10_p, smallest_log_p_, std::max(1.0, runs),
            fmt::format("the smallest of {} p-values is {}", runs_, format_probability(log10_p)))};
    if (runs_ == 0) {
      for (Statistic& one : all) one = {.name = one.name, .detail = "needs a larger --max-bytes"};
    }
    return all;
  }

 private:
  std::string name_;
  std::array<std::uint64_t, kClassEnds.size()> classes_{};
  std::uint64_t in_tail_ = 0;
  std::uint64_t runs_ = 0;
  double smallest_log_p_ = 0;
};

using Tallies = std::vector<std::vector<PValueTally>>;

void add_run(const Pipeline& pipeline, std::uint64_t run, std::uint64_t bytes, Tallies& tallies) {
  std::uint64_t random = mix64(run);
  for (std::size_t row = 0; row < tallies.size(); ++row) {
    if (bytes < pipeline.test(row).minimum_bytes()) continue;
    for (std::size_t i = 0; i < tallies[row].size(); ++i) {
      const Statistic& statistic = pipeline.statistics(row)[i];
      if (statistic.tails) tallies[row][i].add(statistic, mix64(random += kGoldenGamma));
    }
  }
}

}  // namespace

Report calibrate(std::span<const TestRow> rows, const RunSource& open, std::uint64_t runs,
                 const RunOptions& options) {
  const Stopwatch watch;
  const std::uint64_t run_bytes = options.max_bytes.value_or(4 * kMiB);
  const RunOptions one_thread{.stop = options.stop, .threads = 1};
  const auto first_source = open(0);
  Tallies tallies(rows.size());
  std::size_t looks = 0;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const Statistic& statistic :
         rows[row].make(WordReader{*first_source}.layout())->statistics()) {
      tallies[row].emplace_back(statistic.name);
      looks += 3;
    }
  }

  Report report;
  std::mutex mutex;
  tbb::parallel_for(std::uint64_t{0}, runs, [&](std::uint64_t run) {
    if (options.stop.requested()) return;
    const auto source = open(run);
    WordReader reader{*source};
    Pipeline pipeline{reader, rows, one_thread, run_bytes};
    pipeline.advance_to(run_bytes);
    if (options.stop.requested()) return;
    const std::lock_guard lock{mutex};
    add_run(pipeline, run, reader.bytes_read(), tallies);
    report.bytes += reader.bytes_read();
    if (options.on_progress) options.on_progress(report.bytes, runs * run_bytes);
  });

  const Judge judge{options.alpha, static_cast<double>(looks)};
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const TestLabel label{rows[row].name, std::string{rows[row].description.family},
                          "Its p-values are not uniform: either the generator is not good, or the "
                          "null law is wrong."};
    for (const PValueTally& tally : tallies[row]) {
      for (const Statistic& statistic : tally.statistics())
        report.results.push_back(judge.judge(label, statistic, report.bytes));
    }
  }
  report.seconds = watch.seconds();
  finish_report(report, *first_source, options);
  return report;
}

}  // namespace rngscope
