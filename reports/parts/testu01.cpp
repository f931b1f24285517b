#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "rngscope/reports/describe.hpp"
#include "rngscope/reports/parts/part.hpp"

// SmallCrush, Crush and BigCrush in TestU01's own terms, beside our verdict.
namespace rngscope {
namespace {

constexpr double kSuspectP = 0.001;
/// Up to so many statistics are all listed, suspect or not.
constexpr std::size_t kMostListedInFull = 15;

bool is_suspect(const TestResult& result) {
  return result.p < kSuspectP || result.p > 1 - kSuspectP;
}

Cell testu01_p_cell(const TestResult& result) {
  const double p = result.p;
  if (!is_suspect(result)) return {fmt::format("{:.4f}", p)};
  if (p < kSuspectP) return {p < 1e-300 ? "eps *" : fmt::format("{:.1e} *", p), Tone::warning};
  return {1 - p < 1e-15 ? "1 - eps1 *" : fmt::format("1 - {:.1e} *", 1 - p), Tone::warning};
}

std::string_view testu01_title(std::string_view battery) {
  if (battery == "smallcrush") return "SmallCrush";
  return battery == "crush" ? "Crush" : "BigCrush";
}

std::string chance_of_a_suspect(std::size_t statistics) {
  const double percent = 100 * (1 - std::pow(1 - 2 * kSuspectP, static_cast<double>(statistics)));
  return fmt::format("{:.{}f}%", percent, percent < 1 ? 1 : 0);
}

void add_testu01_part(const Report& report, std::vector<Section>& sections) {
  // Reports of version 1.0 have SmallCrush without its numbers.
  const bool has_numbers = std::ranges::any_of(
      report.results, [](const TestResult& result) { return result.test_number.has_value(); });
  if (!has_numbers && report.battery != "smallcrush") return;
  std::vector<const TestResult*> judged;
  for (const TestResult& result : report.results) {
    if (result.verdict != Status::skipped && result.test_number.has_value() == has_numbers) {
      judged.push_back(&result);
    }
  }
  if (judged.empty()) return;

  Table table{.columns = {{"No.", true}, {"Test"}, {"Statistic"}, {"TestU01's p"}, {"Verdict"}}};
  std::size_t suspects = 0;
  std::optional<int> open_question;
  for (const TestResult* result : judged) {
    const bool stands_out = is_suspect(*result) || result->verdict != Status::pass;
    suspects += is_suspect(*result) ? 1 : 0;
    if (stands_out && result->verdict != Status::fail && !open_question) {
      open_question = result->test_number;
    }
    if (!stands_out && judged.size() > kMostListedInFull) continue;
    table.rows.push_back({{has_numbers ? std::to_string(*result->test_number) : ""},
                          {result->test.substr(0, result->test.find('-'))},
                          {result->statistic},
                          testu01_p_cell(*result),
                          status_cell(result->verdict)});
  }
  std::string text = fmt::format(
      "TestU01 lists a p-value outside [0.001, 0.999]{}: here {} of {}. On a perfect source it "
      "lists one in about {} of such runs.",
      suspects > 0 ? " (*)" : "", suspects > 0 ? std::to_string(suspects) : "none", judged.size(),
      chance_of_a_suspect(judged.size()));
  if (open_question && report.verdict != Verdict::fail) {
    text += fmt::format(" To settle test {0}, repeat it on other seeds with --only {0}.",
                        *open_question);
  }
  Section section{std::string{testu01_title(report.battery)}, Depth::summary};
  if (!table.rows.empty()) section.blocks.emplace_back(std::move(table));
  section.blocks.emplace_back(Paragraph{std::move(text), Tone::muted});
  sections.push_back(std::move(section));
}

/// Its figures are all in `results`.
constexpr auto kNoFields = [](auto& /*report*/, const auto& /*field*/) {};

}  // namespace

const Part kTestU01Part{kNoFields, kNoFields, add_testu01_part};

}  // namespace rngscope
