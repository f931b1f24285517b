#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "rngscope/reports/describe.hpp"
#include "rngscope/reports/formats/escape.hpp"
#include "rngscope/reports/formats/formats.hpp"

namespace rngscope {
namespace {

std::string case_element(const JunitCase& test) {
  static constexpr std::array kTags{"system-out", "failure", "error", "skipped"};
  const char* tag = kTags.at(static_cast<std::size_t>(test.outcome));
  const std::string message = escape_xml(test.message);
  return fmt::format("    <testcase classname=\"{0}\" name=\"{1}\"><{2}{3}>{4}</{2}></testcase>\n",
                     escape_xml(test.group), escape_xml(test.name), tag,
                     test.outcome == JunitOutcome::passed ? "" : " message=\"" + message + '"',
                     message);
}

JunitCase case_of(const std::string& source, const TestResult& result) {
  JunitCase test{source, name_of_statistic(result), JunitOutcome::passed, evidence_of(result)};
  if (result.verdict == Status::skipped) test.outcome = JunitOutcome::skipped;
  if (result.verdict == Status::fail) {
    test.outcome = JunitOutcome::failed;
    test.message += ". " + result.meaning;
  }
  return test;
}

}  // namespace

JunitSuite junit_suite(const Report& report) {
  JunitSuite suite{report.source, report.seconds, report.command};
  for (const TestResult& result : report.results) {
    suite.cases.push_back(case_of(report.source, result));
  }
  if (report.alpha && report.verdict == Verdict::inconclusive) {
    suite.cases.push_back({report.source, "verdict", JunitOutcome::error, verdict_reason(report)});
  }
  return suite;
}

std::string to_junit(std::span<const JunitSuite> suites) {
  std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"rngscope\">\n";
  for (const JunitSuite& suite : suites) {
    const auto count = [&](JunitOutcome outcome) {
      return std::ranges::count(suite.cases, outcome, &JunitCase::outcome);
    };
    text += fmt::format(
        "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\" "
        "time=\"{:.3f}\">\n"
        "    <properties><property name=\"command\" value=\"{}\"/></properties>\n",
        escape_xml(suite.name), suite.cases.size(), count(JunitOutcome::failed),
        count(JunitOutcome::error), count(JunitOutcome::skipped), suite.seconds,
        escape_xml(suite.command));
    for (const JunitCase& test : suite.cases) text += case_element(test);
    text += "  </testsuite>\n";
  }
  return text + "</testsuites>\n";
}

}  // namespace rngscope
