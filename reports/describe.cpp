#include "rngscope/reports/describe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "rngscope/core/numbers.hpp"
#include "rngscope/reports/json.hpp"

namespace rngscope {

const std::string& family_of(const TestResult& result) {
  return result.family.empty() ? result.test : result.family;
}

std::string name_of_statistic(const TestResult& result) {
  return fmt::format("{} ({})", result.test, result.statistic);
}

std::string evidence_of(const TestResult& result) {
  if (result.verdict == Status::skipped) return result.detail;
  return fmt::format("p = {}{}{}", format_probability(result.log10_p),
                     result.detail.empty() ? "" : "; ", result.detail);
}

std::string format_speed(double bytes_per_second) {
  if (bytes_per_second >= 999.5e6) return fmt::format("{:.1f} GB/s", bytes_per_second / 1e9);
  return fmt::format("{:.3g} MB/s", bytes_per_second / 1e6);
}

std::string format_alpha(double alpha) { return format_probability(std::log10(alpha)); }

Cell verdict_cell(Verdict verdict) {
  if (verdict == Verdict::pass) return {"PASS", Tone::good};
  return verdict == Verdict::fail ? Cell{"FAIL", Tone::bad} : Cell{"INCONCLUSIVE", Tone::warning};
}

Cell status_cell(Status status) {
  static constexpr std::array kTones{Tone::good, Tone::warning, Tone::bad, Tone::muted};
  return {std::string{name_of(status)}, kTones.at(static_cast<std::size_t>(status))};
}

std::string verdict_reason(const Report& report) {
  const auto failed = std::ranges::count(report.results, Status::fail, &TestResult::verdict);
  const auto judged = std::ssize(report.results) -
                      std::ranges::count(report.results, Status::skipped, &TestResult::verdict);
  if (failed > 0) {
    return fmt::format("{} of {} statistics fail{}.", failed, judged, failed == 1 ? "s" : "");
  }
  if (report.interrupted) {
    return fmt::format("Interrupted, with no failure so far in {} statistics.", judged);
  }
  if (judged == 0) return "There was too little data for any test.";
  return fmt::format("No failure in {} statistic{}{}.", judged, judged == 1 ? "" : "s",
                     report.verdict == Verdict::pass ? "" : ", but the run is incomplete");
}

Status worse_of(Status a, Status b) {
  if (a == Status::skipped) return b;
  return b == Status::skipped ? a : std::max(a, b);
}

std::vector<FamilyOutcome> family_outcomes(const Report& report) {
  std::vector<FamilyOutcome> outcomes;
  for (const TestResult& result : report.results) {
    auto outcome = std::ranges::find(outcomes, family_of(result), &FamilyOutcome::family);
    if (outcome == outcomes.end()) outcome = outcomes.insert(outcome, {family_of(result)});
    outcome->status = worse_of(outcome->status, result.verdict);
    outcome->repeated = outcome->repeated || result.history.size() > 1;
    if (result.verdict != Status::fail) continue;
    outcome->first_failure_bytes = std::min(outcome->first_failure_bytes.value_or(kMaxUInt64),
                                            result.first_failure_bytes.value_or(report.bytes));
  }
  return outcomes;
}

std::vector<Merit> merits_of(const Report& report) {
  std::vector<Merit> merits;
  for (const Part* part : report_parts()) {
    if (part->merits != nullptr) part->merits(report, merits);
  }
  return merits;
}

std::string text_of(const Merit& merit) {
  return merit.text.empty() ? fmt::format("{:.4g}", merit.value) : merit.text;
}

}  // namespace rngscope
