// The facade, through the public header alone.
#include <rngscope/rngscope.hpp>

#include <random>

#include "support/paths.hpp"
#include "support/refusal.hpp"

namespace rngscope {
namespace {

using ::testing::HasSubstr;
using U64 = std::uint64_t;

const JobOptions kSmall{.run = {.max_bytes = 256 << 10, .only = {"frequency", "order"}}};

std::vector<double> values_of(const Report& report) {
  std::vector<double> values(report.results.size());
  std::ranges::transform(report.results, values.begin(), &TestResult::value);
  return values;
}

TEST(Jobs, AnArrayOrACallbackGivesTheNumbersOfItsGenerator) {
  std::vector<std::uint32_t> words(1 << 16);
  make_generator("pcg32", 1)->fill32(words);
  const Report by_name = jobs::test("pcg32", kSmall);
  EXPECT_EQ(by_name.verdict, Verdict::pass);
  EXPECT_THAT(by_name.command, HasSubstr("rngscope test pcg32 --battery standard --seed 1"));

  const Report by_array = jobs::test(SourceSpec::of_array("ours", words), kSmall);
  EXPECT_EQ(values_of(by_array), values_of(by_name));
  EXPECT_EQ(by_array.source, "ours");
  EXPECT_EQ(by_array.command, "");
  const auto generator = make_generator("pcg32", 1);
  const auto fill = [&](std::span<U64> values) { return generator->fill(values); };
  EXPECT_EQ(
      values_of(jobs::test(SourceSpec::of_callback("ours", Range::of_bits(32), fill), kSmall)),
      values_of(by_name));
  EXPECT_REFUSED(jobs::test(SourceSpec::of_callback("ours", Range::of_bits(31), fill), kSmall),
                 "outside the range");
}

TEST(Jobs, EveryOneTakesSourcesInMemory) {
  const auto twister = SourceSpec::of_seeded("twister", [](U64 seed) {
    return std::make_unique<EngineSource<std::mt19937_64>>(std::mt19937_64{seed});
  });
  const auto unseeded =
      SourceSpec::of_seeded("unseeded", [](U64 /*seed*/) { return make_generator("pcg32", 1); });
  const JobOptions aliases{.run = {.max_bytes = 1 << 20, .only = {"seed-aliases"}}};
  EXPECT_EQ(jobs::streams(twister, aliases).verdict, Verdict::pass);
  EXPECT_EQ(jobs::streams(unseeded, aliases).verdict, Verdict::fail);
  EXPECT_EQ(jobs::validate(twister, {.run = {.only = {"pi4:n=1e4"}}}).verdict, Verdict::pass);
  EXPECT_EQ(jobs::identify(twister, {.run = {.max_bytes = 1 << 20, .only = {"linearity"}}})
                .structure->at(0)
                .degree,
            19937U);
  EXPECT_EQ(jobs::analyze(twister).generator_analysis->family, "unknown");
  EXPECT_EQ(jobs::report(twister, kSmall).verdict, Verdict::pass);
  const Comparison comparison = jobs::compare({twister, "toy-lcg"}, kSmall);
  EXPECT_EQ(comparison.sources.at(0).verdict, Verdict::pass);
  EXPECT_EQ(comparison.sources.at(1).verdict, Verdict::fail);
  EXPECT_THAT(render(comparison), HasSubstr("twister"));

  std::mt19937_64 engine{1};
  std::vector<double> draws(5000);
  for (double& draw : draws) draw = std::normal_distribution{}(engine);
  EXPECT_EQ(jobs::fit(SourceSpec::of_array("draws", draws), {.law = "normal"}).verdict,
            Verdict::pass);
  EXPECT_EQ(jobs::fit(SourceSpec::of_array("draws", draws), {.law = "normal:mu=0.2"}).verdict,
            Verdict::fail);
}

TEST(Jobs, CheckWorksInTheFilesFolderAndComesBack) {
  const test::TempDir folder;
  const std::string file =
      folder.write("g.toml", "max_bytes = '64KiB'\nonly = 'frequency'\n[[source]]\nspec = 'sfc64'");
  const auto before = std::filesystem::current_path();
  EXPECT_EQ(verdict_of(jobs::check(file, {.update = true})), Verdict::pass);
  EXPECT_TRUE(exists(folder.path() / "g.baseline.json"));
  EXPECT_THAT(render(jobs::check(file)), HasSubstr("PASS"));
  EXPECT_EQ(std::filesystem::current_path(), before);
}

TEST(Jobs, CalibrateTakesEverySuite) {
  for (const JobOptions& options : std::vector<JobOptions>{
           {.run = {.only = {"MatrixRank"}}, .battery = Battery::smallcrush, .runs = 2},
           {.battery = Battery::nist, .sequence_bits = 20'000, .runs = 40},
           {.run = {.max_bytes = 16'000}, .law = "poisson:mean=4", .runs = 20},
           {.run = {.only = {"seed-overlap", "jump-distance"}},
            .suite = CalibratedSuite::streams,
            .runs = 4},
           {.run = {.max_bytes = 1 << 18, .only = {"pi4"}},
            .suite = CalibratedSuite::validate,
            .runs = 20}}) {
    const Report report = jobs::calibrate("pcg32", options);
    EXPECT_EQ(report.verdict, Verdict::pass) << render(report);
  }
  const Report report =
      jobs::calibrate("toy-lcg", {.battery = Battery::nist, .sequence_bits = 20'000, .runs = 8});
  EXPECT_EQ(report.verdict, Verdict::fail);
}

/// A generator of one's own.
class Counter final : public Generator {
 public:
  [[nodiscard]] Range range() const override { return Range::of_bits(32); }
  std::size_t fill(std::span<U64> values) override {
    for (U64& value : values) value = next_++;
    return values.size();
  }
  [[nodiscard]] std::unique_ptr<Generator> clone() const override {
    return std::make_unique<Counter>();
  }
  [[nodiscard]] Algebra algebra() const override { return {}; }
  [[nodiscard]] std::optional<StreamPlan> stream_plan() const override { return std::nullopt; }
  [[nodiscard]] bool skip_streams(U64 /*streams*/, U64 /*substreams*/) override { return false; }

 private:
  std::uint32_t next_ = 0;
};

TEST(Generators, TellTheirAlgebraAndCanBeDerivedFrom) {
  const Algebra minstd = make_generator("minstd:state=7", 1)->algebra();
  EXPECT_EQ(minstd.family, Algebra::Family::congruential);
  const std::map<std::string, std::string> published{
      {"m", "2147483647"}, {"a", "48271"}, {"c", "0"}, {"state", "7"}};
  EXPECT_EQ(minstd.parameters, published);
  EXPECT_EQ(make_generator("mt19937", 1)->algebra().parameters.at("dimension"), "19937");
  EXPECT_EQ(make_generator("mrg32k3a", 1)->algebra().parameters.at("m2"), "4294944443");
  Counter counter;
  EXPECT_EQ(run_battery(counter, kSmall.battery_options()).verdict, Verdict::fail);
  EXPECT_REFUSED(analyze_generator(counter), "only a built-in generator");
}

}  // namespace
}  // namespace rngscope
