#include "rngscope/tests_stat/fit/fit.hpp"

#include <algorithm>
#include <array>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/core/version.hpp"
#include "rngscope/tests_stat/fit/fit_run.hpp"
#include "rngscope/tests_stat/judge.hpp"

namespace rngscope {
namespace {

constexpr std::uint64_t kAnalysedValues = std::uint64_t{1} << 24;
constexpr std::uint64_t kRangeCheckedValues = std::uint64_t{1} << 28;
constexpr std::size_t kBlockValues = std::size_t{1} << 16;
constexpr const char* kFamily = "sampler";

struct FitTestRow {
  const char* name;
  const char* meaning;
};

/// In the order of FitTest.
constexpr auto kTests = std::to_array<FitTestRow>({
    {"fit-range",
     "The sampler gives values that the law rules out, on which a logarithm, a "
     "division or an index can fail."},
    {"fit-probabilities", "Some values are more likely than the law says."},
    {"fit-distribution", "The values follow another law than the one claimed."},
    {"fit-tails", "Rare events happen at the wrong rate, which spoils estimates of risk."},
    {"fit-moments", "The centre or the spread is wrong, so averages converge to a wrong answer."},
    {"fit-ties", "The sampler has fewer distinct values than it should, or favours one of them."},
    {"fit-residues", "The last digits are uneven, so a remainder or a parity is biased."},
    {"fit-bits", "One bit of the values is biased or constant."},
    {"fit-serial", "Successive values depend on each other, so sums and vectors have a wrong law."},
});

void check_options(const Law& law, const FitOptions& options) {
  static_cast<void>(Judge{options.run.alpha, 1});
  if (options.value_bytes < 1) refuse("a value has at least 1 byte, not {}", options.value_bytes);
  if (options.resolution && (*options.resolution < 1 || *options.resolution > 64)) {
    refuse("resolution: {} is not a number of bits from 1 to 64", *options.resolution);
  }
  if (options.resolution && law.facts().discrete) {
    refuse("a resolution applies to continuous laws only; leave it out for {}",
           excerpt(options.law));
  }
  std::vector<std::string> names{kFamily};
  for (const FitTestRow& row : kTests) names.emplace_back(row.name);
  for (const std::string& name : options.run.only) {
    if (std::ranges::find(names, name) == names.end()) refuse_unknown("test", name, names);
  }
}

void judge_findings(FitFindings findings, const RunOptions& run, Report& report) {
  const auto row_of = [](const FitFinding& finding) {
    return kTests.at(static_cast<std::size_t>(finding.test));
  };
  std::erase_if(findings, [&](const FitFinding& finding) {
    return !run.only.empty() && std::ranges::none_of(run.only, [&](const std::string& name) {
      return name == kFamily || name == row_of(finding).name;
    });
  });
  const Judge judge{run.alpha, static_cast<double>(findings.size())};
  for (const FitFinding& finding : findings) {
    const FitTestRow row = row_of(finding);
    report.results.push_back(
        judge.judge({row.name, kFamily, row.meaning}, finding.statistic, report.bytes));
  }
}

template <class Value>
Report fit_values(const BlockReader<Value>& read, const Law& law, const FitOptions& options) {
  check_options(law, options);
  const Stopwatch stopwatch;
  const RunOptions& run = options.run;
  const auto value_bytes = static_cast<std::uint64_t>(options.value_bytes);
  const std::uint64_t limit = run.max_bytes ? *run.max_bytes / value_bytes : kRangeCheckedValues;

  std::vector<Value> block;
  bool ended = false;
  std::uint64_t remaining = limit;
  const auto read_up_to = [&](std::size_t size) {
    for (block.clear(); block.size() < size && !ended;) {
      const std::size_t start = block.size();
      const std::size_t wanted = std::min<std::uint64_t>(kBlockValues, remaining);
      block.resize(start + wanted);
      const std::size_t got = read(std::span{block}.subspan(start));
      block.resize(start + got);
      remaining -= got;
      ended = got < wanted || remaining == 0 || run.stop.requested();
    }
  };
  read_up_to(FitRun::kKeptValues);
  std::span<const double> first_values;
  if constexpr (std::is_same_v<Value, double>) first_values = block;
  FitRun fit_run{law, first_values, options.resolution, run.max_bytes ? limit : kAnalysedValues};
  for (; !block.empty(); read_up_to(kBlockValues)) {
    fit_run.add(std::span<const Value>{block});
    if (run.on_progress) run.on_progress(fit_run.read() * value_bytes, limit * value_bytes);
    if (fit_run.settled() && !run.keep_going) break;
  }

  Report report{.version = std::string{version()},
                .alpha = run.alpha,
                .bytes = fit_run.read() * value_bytes,
                .interrupted = run.stop.interrupted(),
                .fit = Fit{.law = options.law}};
  judge_findings(fit_run.finish(*report.fit), run, report);
  if (report.results.empty()) {
    report.notes.emplace_back("No test named by --only applies to this law; leave it out.");
  }
  if (report.fit->count > report.fit->analysed + report.fit->impossible) {
    report.notes.push_back(
        fmt::format("Values after the first {} were only checked for being possible; --max-bytes "
                    "analyses more.",
                    kAnalysedValues));
  }
  if (law.facts().approximate) {
    report.notes.emplace_back(
        "The law names an approximate method; values are judged against the exact law, so a misfit "
        "says nothing about the generator behind them.");
  }
  report.verdict = verdict_of(report);
  report.seconds = stopwatch.seconds();
  return report;
}

}  // namespace

Report fit_reals(const BlockReader<double>& read, const FitOptions& options) {
  return fit_values(read, *make_law(options.law), options);
}

Report fit_integers(const BlockReader<std::uint64_t>& read, const FitOptions& options) {
  const auto law = make_law(options.law);
  if (!law->facts().uniform_integers) {
    refuse("exact integers are tested against uniform-int only, not {}", excerpt(options.law));
  }
  return fit_values(read, *law, options);
}

bool needs_exact_integers(std::string_view law) {
  const LawFacts facts = make_law(law)->facts();
  return facts.uniform_integers && std::max(-facts.min, facts.max) >= 0x1p53;
}

Catalog fit_test_catalog() {
  Catalog catalog;
  catalog.reserve(kTests.size());
  for (const FitTestRow& row : kTests) catalog.push_back({row.name, row.meaning});
  return catalog;
}

}  // namespace rngscope
