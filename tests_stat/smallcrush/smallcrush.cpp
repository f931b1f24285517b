#include "rngscope/tests_stat/smallcrush/smallcrush.hpp"

#include <fmt/core.h>

#include <cmath>

#include "rngscope/tests_stat/driver/driver.hpp"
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

/// Each step is one test, which goes on from the word at which the one before stopped.
class CrushSuite final : public Suite {
 public:
  CrushSuite(Source& source, const BatteryOptions& options)
      : options_{options}, stream_{source, options} {}

  [[nodiscard]] std::vector<TestLabel> tests() const override { return labels_of(rows_); }

  Plan plan(const Selection& chosen) override {
    chosen.filter(rows_);
    Plan plan{.name = "smallcrush",
              .savable = Savable::after_whole_steps,
              .settings = fmt::format(", half {}, reversed {}", static_cast<int>(options_.half),
                                      options_.reverse_bits),
              .bytes_per_value = stream_.bytes_per_value()};
    for (const CrushRow& row : rows_) {
      for (const std::string& name : row.statistics()) plan.checks.push_back({row.label, name});
      plan.bytes += stream_.bytes_for(static_cast<std::uint64_t>(row.words()));
    }
    return plan;
  }

  std::optional<Look> advance(const Stop& /*pause*/) override {
    if (complete()) return std::nullopt;
    Look seen;
    for (crush::Measurement& measured : rows_[next_row_].run(stream_)) {
      seen.push_back({next_check_++, std::move(measured.statistic), measured.p});
    }
    if (seen.empty()) return std::nullopt;
    ++next_row_;
    words_judged_ = stream_.words_used();
    return seen;
  }

  Look close() override {
    if (complete()) return {};
    auto needed = static_cast<double>(std::exchange(words_judged_, stream_.words_read()));
    Look seen;
    for (const CrushRow& row : std::span{rows_}.subspan(next_row_)) {
      needed += row.words();
      for (const std::string& name : row.statistics()) {
        seen.push_back(
            {next_check_++,
             skipped(name, stream_.bytes_for(static_cast<std::uint64_t>(needed)), bytes())});
      }
    }
    return seen;
  }

  [[nodiscard]] std::uint64_t bytes() const override { return stream_.bytes_for(words_judged_); }
  [[nodiscard]] bool complete() const override { return next_row_ == rows_.size(); }
  void describe(Report& report) override { report.notes = stream_.notes(); }
  [[nodiscard]] std::string advice_for_all(std::uint64_t bytes) const override {
    return fmt::format("--battery standard --max-bytes {} reads that far", bytes);
  }
  void fields(Archive& archive) override {
    archive(next_row_, next_check_, words_judged_, stream_);
  }

 private:
  const BatteryOptions& options_;
  std::vector<CrushRow> rows_ = smallcrush_rows();
  crush::Stream stream_;
  std::size_t next_row_ = 0;
  std::size_t next_check_ = 0;
  std::uint64_t words_judged_ = 0;
};

}  // namespace

Report run_smallcrush(Source& source, const BatteryOptions& options) {
  Driver driver{options.run, source};
  CrushSuite suite{driver.input(), options};
  return driver.run(suite);
}

Catalog smallcrush_catalog() {
  Catalog catalog;
  for (const CrushRow& row : smallcrush_rows()) catalog.push_back({row.label.test, row.summary});
  return catalog;
}

}  // namespace rngscope
