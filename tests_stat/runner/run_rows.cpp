#include "rngscope/tests_stat/runner/run_rows.hpp"

#include <algorithm>
#include <bit>
#include <numbers>

#include "rngscope/analysis/identify/explanations.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/tests_stat/finish_report.hpp"
#include "rngscope/tests_stat/judge.hpp"
#include "rngscope/tests_stat/runner/pipeline.hpp"

namespace rngscope {
namespace {

/// A failure stops the run only from here on, when there is enough input to name its cause.
constexpr std::uint64_t kEarliestStop = kMiB;
constexpr std::size_t kSampleValues = 32768;

bool picks(const std::string& name, const TestRow& row) {
  return row.name == name || row.description.family == name || row.name.starts_with(name + "-");
}

/// The doublings from one block up to the limit. An early end takes the place of the next one.
double checkpoints_within(std::uint64_t limit) {
  return 1.0 + std::bit_width((limit - 1) / kBlockBytes);
}

std::vector<TestResult> unjudged_results(const Pipeline& pipeline, std::span<const TestRow> rows) {
  std::vector<TestResult> results;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const Statistic& statistic : pipeline.statistics(i)) {
      results.push_back({.test = rows[i].name,
                         .family = std::string{rows[i].description.family},
                         .statistic = statistic.name,
                         .meaning = std::string{rows[i].description.meaning}});
    }
  }
  return results;
}

void judge_checkpoint(const Pipeline& pipeline, std::span<const TestRow> rows, const Judge& judge,
                      Report& report) {
  auto result = report.results.begin();
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::uint64_t needed = pipeline.test(i).minimum_bytes();
    for (const Statistic& statistic : pipeline.statistics(i)) {
      // An input that ends exactly at a checkpoint is looked at twice with the same data.
      if (!result->history.empty() && result->history.back().bytes == report.bytes) {
        result->history.pop_back();
      }
      result->log10_threshold = judge.log10_threshold();
      judge.update(
          *result++,
          report.bytes < needed ? skipped(statistic.name, needed, report.bytes) : statistic,
          report.bytes);
    }
  }
}

void add_explanations(const Pipeline& pipeline, std::span<const TestRow> rows, const Judge& judge,
                      Report& report) {
  std::vector<Structure> found;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const StreamingTest& test = pipeline.test(i);
    if (report.bytes < test.minimum_bytes()) continue;
    for (Structure& structure : test.structures()) {
      if (structure.log10_p <= judge.log10_threshold()) found.push_back(std::move(structure));
    }
    std::vector<double> by_bit = test.log_p_by_bit();
    for (double& log_p : by_bit) log_p /= std::numbers::ln10;
    if (!by_bit.empty()) report.bit_evidence.push_back({rows[i].name, std::move(by_bit)});
  }
  report.structure = best_explanations(std::move(found));
}

}  // namespace

std::vector<TestRow> select_rows(std::vector<TestRow> rows, std::span<const std::string> names) {
  if (names.empty()) return rows;
  for (const std::string& name : names) {
    if (std::ranges::any_of(rows, [&](const TestRow& row) { return picks(name, row); })) continue;
    std::vector<std::string> known;
    for (const TestRow& row : rows)
      known.insert(known.end(), {row.name, std::string{row.description.family}});
    refuse_unknown("test", name, known, "`rngscope list tests` shows them all.");
  }
  std::erase_if(rows, [&](const TestRow& row) {
    return std::ranges::none_of(names, [&](const std::string& name) { return picks(name, row); });
  });
  return rows;
}

Report run_rows(Source& source, std::span<const TestRow> rows, const RunOptions& options,
                std::uint64_t default_bytes) {
  const Stopwatch watch;
  const std::uint64_t limit =
      std::clamp<std::uint64_t>(options.max_bytes.value_or(default_bytes), 1, kNoByteLimit);
  WordReader reader{source};
  Pipeline pipeline{reader, rows, options, limit};
  Report report;
  report.results = unjudged_results(pipeline, rows);
  const Judge judge{options.alpha,
                    static_cast<double>(report.results.size()) * checkpoints_within(limit)};

  for (std::uint64_t checkpoint = kBlockBytes; !pipeline.ended(); checkpoint *= 2) {
    pipeline.advance_to(checkpoint);
    report.bytes = reader.bytes_read();
    judge_checkpoint(pipeline, rows, judge, report);
    if (!options.keep_going && checkpoint >= kEarliestStop && verdict_of(report) == Verdict::fail)
      break;
  }

  add_explanations(pipeline, rows, judge, report);
  report.sample = reader.sample(kSampleValues);
  if (report.bytes > 0 && reader.seconds_in_source() > 0) {
    report.source_bytes_per_second = static_cast<double>(report.bytes) / reader.seconds_in_source();
  }
  if (const auto note = reader.note()) report.notes.push_back(*note);
  report.seconds = watch.seconds();
  finish_report(report, source, options);
  return report;
}

}  // namespace rngscope
