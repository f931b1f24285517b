#include "rngscope/tests_stat/smallcrush/smallcrush.hpp"

#include <cmath>

#include "rngscope/tests_stat/cited_rows.hpp"
#include "rngscope/tests_stat/finish_report.hpp"
#include "rngscope/tests_stat/judge.hpp"
#include "rngscope/tests_stat/smallcrush/crush_tests.hpp"

namespace rngscope {
namespace {

struct CrushRow {
  TestLabel label;
  std::string summary;
  crush::Test test;

  [[nodiscard]] crush::Names statistics() const {
    return std::visit([](const auto& chosen) { return chosen.statistics(); }, test);
  }
  [[nodiscard]] double words() const {
    return std::visit([](const auto& chosen) { return chosen.words(); }, test);
  }
  /// Nothing if the input ends first.
  [[nodiscard]] crush::Measurements run(crush::Stream& stream) const {
    try {
      return std::visit([&](const auto& chosen) { return chosen.run(stream); }, test);
    } catch (const crush::EndOfWords&) {
      return {};
    }
  }
};

std::vector<CrushRow> smallcrush_rows() {
  return {
      {{"BirthdaySpacings", "lattice",
        "Pairs of outputs lie on a coarse lattice, so fine geometry in a simulation is wrong."},
       "Repeated spacings among 5 million points in 2^60 cells",
       crush::BirthdaySpacings{.n = 5'000'000, .r = 0, .d = 1U << 30, .t = 2}},
      {{"Collision", "collision",
        "Pairs of outputs repeat too often or too seldom, which distorts hashing and rare events."},
       "Collisions of 5 million points in 2^32 cells",
       crush::Collision{.n = 5'000'000, .r = 0, .d = 65536, .t = 2}},
      {{"Gap", "gap", "Waiting times between rare events follow the wrong law."},
       "Gaps between zero values of bits 23 to 30",
       crush::Gap{.n = 200'000, .r = 22, .d = 256}},
      {{"SimpPoker", "combinatorial",
        "Small groups of draws hold too many or too few distinct values."},
       "Distinct values in hands of 64, from bits 25 to 30",
       crush::SimpPoker{.n = 400'000, .r = 24, .d = 64, .k = 64}},
      {{"CouponCollector", "combinatorial",
        "The time to see every outcome of a small set follows the wrong law."},
       "Draws until all 16 values of bits 27 to 30 have appeared",
       crush::CouponCollector{.n = 500'000, .r = 26, .d = 16}},
      {{"MaxOft", "uniformity",
        "Maxima of successive outputs follow the wrong law, so estimates of extremes are biased."},
       "Maxima of 6 uniforms, by chi-square and by Anderson-Darling",
       crush::MaxOft{.n = 2'000'000, .r = 0, .d = 100'000, .t = 6}},
      {{"WeightDistrib", "frequency", "Counts of events over 256 trials are not binomial."},
       "Zero values of bits 28 to 30 in groups of 256",
       crush::WeightDistrib{.n = 200'000, .r = 27, .d = 8, .k = 256}},
      {{"MatrixRank", "linearity",
        "The bits obey linear relations, which breaks random binary matrices and codes."},
       "Ranks of 60 x 60 binary matrices, from bits 21 to 30",
       crush::MatrixRank{.n = 20'000, .r = 20, .s = 10, .size = 60}},
      {{"HammingIndep", "hamming", "The share of ones in one block of bits tells about the next."},
       "Hamming weights of successive 300-bit blocks, from bits 21 to 30",
       crush::HammingIndep{.n = 500'000, .r = 20, .s = 10, .length = 300}},
      {{"RandomWalk1", "random-walk",
        "Random walks driven by these bits go too far or not far enough."},
       "Five statistics of 150-step walks, from bits 1 to 30",
       crush::RandomWalk1{.n = 1'000'000, .r = 0, .s = 30, .length = 150}},
  };
}

Report run_crush(Source& source, const BatteryOptions& options, std::string name,
                 std::vector<CrushRow> rows) {
  const Stopwatch watch;
  rows = select_cited_rows(std::move(rows), options.run.only);
  double statistics = 0;
  double expected_words = 0;
  for (const CrushRow& row : rows) {
    statistics += static_cast<double>(row.statistics().size());
    expected_words += row.words();
  }
  const Judge judge{options.run.alpha, statistics};
  crush::Stream stream{source, options, expected_words};
  Report report{.battery = std::move(name)};
  bool ended = false;
  double needed_words = 0;
  for (const CrushRow& row : rows) {
    needed_words = (ended ? needed_words : static_cast<double>(stream.words_used())) + row.words();
    crush::Measurements measurements = ended ? crush::Measurements{} : row.run(stream);
    ended = measurements.empty();
    report.bytes = stream.bytes_for(ended ? stream.words_read() : stream.words_used());
    const crush::Names names = row.statistics();
    for (std::size_t i = 0; i < names.size(); ++i) {
      Statistic statistic =
          ended ? skipped({}, stream.bytes_for(static_cast<std::uint64_t>(needed_words)),
                          report.bytes)
                : measurements[i].statistic;
      statistic.name = names[i];
      TestResult& result =
          report.results.emplace_back(judge.judge(row.label, statistic, report.bytes));
      if (!ended) result.p = measurements[i].p;
    }
  }
  report.notes = stream.notes();
  report.seconds = watch.seconds();
  finish_report(report, source, options.run);
  if (ended && report.verdict == Verdict::pass) report.verdict = Verdict::inconclusive;
  return report;
}

}  // namespace

Report run_smallcrush(Source& source, const BatteryOptions& options) {
  return run_crush(source, options, "smallcrush", smallcrush_rows());
}

Catalog smallcrush_catalog() {
  Catalog catalog;
  for (const CrushRow& row : smallcrush_rows()) catalog.push_back({row.label.test, row.summary});
  return catalog;
}

}  // namespace rngscope
