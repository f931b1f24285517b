#include "rngscope/tests_stat/nist/nist.hpp"

#include <gmpxx.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <sstream>

#include <nlohmann/json.hpp>
#include "rngscope/generators/open_source.hpp"
#include "rngscope/reports/json_objects.hpp"
#include "rngscope/reports/render.hpp"
#include "support/paths.hpp"
#include "support/refusal.hpp"

namespace rngscope {
namespace {

using testing::HasSubstr;

/// The sum of first! / k! for first < k <= last, as a fraction.
std::pair<mpz_class, mpz_class> factorial_series(unsigned long first, unsigned long last) {
  if (last - first == 1) return {1, last};
  const auto [left, left_denominator] = factorial_series(first, (first + last) / 2);
  const auto [right, right_denominator] = factorial_series((first + last) / 2, last);
  return {left * right_denominator + right, left_denominator * right_denominator};
}

/// The first million binary digits of e = 10.1011...
mpz_class digits_of_e() {
  const auto [numerator, denominator] = factorial_series(0, 70'000);
  return ((numerator + denominator) << (1'000'000 - 2)) / denominator;
}

Report run_on(const std::string& content, const BatteryOptions& options = {}) {
  const test::TempDir folder;
  return run_nist(*open_source({"file:" + folder.write("bits", content)}), options);
}

TEST(Nist, GivesTheReferencePValuesForE) {
  const mpz_class e = digits_of_e();
  std::string binary(125'000, '\0');
  mpz_export(binary.data(), nullptr, 1, 1, 0, 0, e.get_mpz_t());
  for (const std::string& content : {e.get_str(2), binary}) {
    const Report report = run_on(content);
    ASSERT_EQ(report.results.size(), 188U);
    std::istringstream reference{
        test::read_file(test::source_dir() / "tests/tests_stat/cited/nist_e.txt")};
    reference.ignore(200, '\n');
    std::string name;
    for (const TestResult& result : report.results) {
      if (result.test != name) reference >> name;
      double p = -1;
      reference >> p;
      EXPECT_EQ(result.test, name);
      EXPECT_NEAR(result.p, p, 1e-5) << name << ' ' << result.statistic;
    }
    EXPECT_EQ(report.verdict, Verdict::pass);
    EXPECT_THAT(render(report), HasSubstr("rejects 4 of 188"));
  }
}

TEST(Nist, TheTransformIsRightAtAnyLength) {
  const std::string e = digits_of_e().get_str(2);
  for (const std::size_t n : {1000, 1001, 1002, 1009}) {
    const std::string bits = e.substr(0, n);
    double below = 0;
    for (std::size_t k = 0; k < n / 2; ++k) {
      std::complex<double> sum;
      for (std::size_t j = 0; j < n; ++j) {
        sum += std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(j * k) / n) *
               (bits[j] == '1' ? 1.0 : -1.0);
      }
      below += std::norm(sum) < std::log(20) * n ? 1 : 0;
    }
    EXPECT_EQ(run_on(bits, {.run = {.only = {"FFT"}}, .sequence_bits = n}).results[0].value, below)
        << n;
  }
}

TEST(Nist, EveryTestFailsAShortCycle) {
  std::string bits;
  while (bits.size() < 1'000'000) bits += "0011";
  for (const TestResult& result : run_on(bits).results) {
    const bool balanced =
        result.test == "Frequency" || result.test == "Runs" || result.test == "CumulativeSums";
    // Each cycle visits -2 once, which is just the mean.
    if (!balanced && result.statistic != "x = -2") {
      EXPECT_EQ(result.verdict, Status::fail) << result.test << ' ' << result.statistic;
    }
  }
  for (const TestResult& result : run_nist(*open_source({"file:/dev/zero"}), {}).results) {
    EXPECT_EQ(result.verdict,
              result.test.starts_with("RandomExcursions") ? Status::skipped : Status::fail)
        << result.test;
  }
}

TEST(Nist, AnExcessOfFourSigmaIsRejectedByNistAlone) {
  std::string bits = digits_of_e().get_str(2);
  for (std::size_t i = 0; i < bits.size(); i += 230) bits[i] = '1';
  const Report report = run_on(bits, {.run = {.only = {"Runs"}}});
  EXPECT_EQ(report.results[0].p, 0);
  EXPECT_EQ(report.verdict, Verdict::pass);
}

TEST(Nist, ManySequencesOfAGoodGeneratorAreUniform) {
  const std::uint64_t sequences = RNGSCOPE_SANITIZED ? 10 : 50;
  const Report report = run_nist(*open_source({"chacha20"}), {.sequences = sequences});
  EXPECT_EQ(report.verdict, Verdict::pass);
  for (const NistLine& line : report.nist->lines) {
    EXPECT_GT(line.uniformity_p.value_or(1), 1e-6) << line.test;
    EXPECT_GE(line.passed + 8, line.sequences) << line.test;
  }
  EXPECT_THAT(render(report), HasSubstr("PROPORTION"));
  EXPECT_EQ(report_to_json(report_from_json(report_to_json(report))), report_to_json(report));
}

TEST(Nist, ShortSequencesDoNotCryWolf) {
  for (const std::uint64_t bits : {100, 1000, 10'000}) {
    const Report report =
        run_nist(*open_source({"chacha20"}), {.run = {.alpha = 0.01},
                                              .sequences = RNGSCOPE_SANITIZED ? 50U : 1000U,
                                              .sequence_bits = bits});
    EXPECT_EQ(report.verdict, Verdict::pass) << bits;
  }
}

TEST(Nist, ARepeatedSequenceFailsThoughEachCopyPasses) {
  const Report report =
      run_nist(*open_source({"lcg:m=2^16,a=25173,c=13849"}),
               {.run = {.only = {"Runs"}}, .sequences = 20, .sequence_bits = 1 << 20});
  EXPECT_EQ(report.nist->lines[0].passed, 20U);
  EXPECT_FALSE(report.nist->lines[0].uniformity_ok);
  EXPECT_EQ(report.verdict, Verdict::fail);
}

TEST(Nist, ThreadsChangeNothing) {
  const auto results = [](int threads) {
    return to_json_value(run_nist(
        *open_source({"minstd"}),
        {.run = {.threads = threads}, .sequences = 13, .sequence_bits = 20'000}))["results"];
  };
  EXPECT_EQ(results(1), results(2));
}

TEST(Nist, TooLittleDataIsInconclusive) {
  const Report report = run_on(std::string(99, '1'));
  EXPECT_EQ(report.verdict, Verdict::inconclusive);
  EXPECT_EQ(report.results[0].detail, "needs 1000000 bits, got 99");
  EXPECT_REFUSED(run_on("", {.sequence_bits = 99}), "--sequence-bits");
}

}  // namespace
}  // namespace rngscope
