#include <gmock/gmock.h>

#include <atomic>
#include <cmath>
#include <fstream>

#include "rngscope/core/integers.hpp"
#include "rngscope/reports/json.hpp"
#include "rngscope/tests_stat/batteries/tables.hpp"
#include "rngscope/workflows/jobs.hpp"
#include "support/paths.hpp"
#include "support/refusal.hpp"
#include "tests_stat/battery/sources.hpp"

namespace rngscope {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::Not;
using U64 = std::uint64_t;
using Job = Report (*)(const SourceSpec&, JobOptions);

/// All of a report but its timings, and what it says of being resumed.
std::string numbers_of(Report report) {
  report.seconds = 0;
  report.source_bytes_per_second.reset();
  report.resumed_at_bytes.reset();
  return report_to_json(report);
}

class Resume : public ::testing::Test {
 protected:
  /// Runs with the state, and stops after `cut` values or steps if that is given.
  Report saved(Job job, const SourceSpec& source, JobOptions options,
               std::optional<U64> cut = {}) const {
    options.run.state = {.path = state_, .save_seconds = save_seconds_};
    options.stop_at = {cut};
    return job(source, options);
  }

  /// Breaks the run at each cut, and expects the report of an unbroken one, which it returns.
  Report expect_unbroken(Job job, const SourceSpec& source, const JobOptions& options,
                         const std::vector<U64>& cuts) const {
    std::filesystem::remove(state_);
    for (const U64 cut : cuts)
      EXPECT_EQ(saved(job, source, options, cut).ended, Ended::time)
          << source.text() << ", " << cut;
    const Report resumed = saved(job, source, options);
    EXPECT_GT(resumed.resumed_at_bytes, 0U) << source.text();
    Report whole = job(source, options);
    EXPECT_EQ(numbers_of(resumed), numbers_of(whole)) << source.text();
    return whole;
  }

  std::string write_words(const std::string& name, U64 seed, std::size_t count) const {
    std::vector<std::uint32_t> words(count);
    make_generator("pcg32", seed)->fill32(words);
    return folder_.write(name, {reinterpret_cast<const char*>(words.data()), 4 * count});
  }

  test::TempDir folder_;
  std::string state_ = folder_.path() / "run.state";
  double save_seconds_ = 60;
};

const JobOptions kShort{
    .run = {.max_bytes = 2 * kMiB, .keep_going = true, .only = {"frequency", "order"}}};

// A row that forgets a member in fields() fails here.
TEST_F(Resume, EveryRowCarriesOnToTheSameNumbers) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "reads 1 GiB";
  const Report whole = expect_unbroken(jobs::test, "pcg32",
                                       {.run = {.max_bytes = 520 * kMiB}, .battery = Battery::deep},
                                       {1000, 70'000, 400'000, 3'000'000, 20'000'000, 100'000'000});
  for (const TestRow& row : deep_rows()) {
    const auto result = std::ranges::find(whole.results, row.label.test, &TestResult::test);
    EXPECT_NE(result->verdict, Status::skipped) << row.label.test;
  }
}

// After the checkpoint at 2^20 values, a lead is screened on 2^17 at most, and then confirmed.
TEST_F(Resume, EveryFollowUpCarriesOnToTheSameNumbers) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "gives every test every block of 16 MiB";
  const Report whole = expect_unbroken(jobs::test, "pcg32",
                                       {.run = {.max_bytes = 8 * kMiB}, .force_follow_ups = true},
                                       {1'120'000, 1'500'000});
  EXPECT_GT(std::ranges::count_if(whole.results,
                                  [](const TestResult& result) {
                                    return result.statistic == "follow-up" &&
                                           result.verdict == Status::pass;
                                  }),
            50);
}

TEST_F(Resume, WhatTheRowsFoundSurvives) {
  expect_unbroken(jobs::test, "toy-lcg", {.run = {.max_bytes = kMiB, .keep_going = true}},
                  {300'000, 900'000});
  expect_unbroken(jobs::test, "xorshift64",
                  {.run = {.max_bytes = 3 * kMiB / 2, .keep_going = true}}, {40'000, 150'000});
  expect_unbroken(jobs::identify, "drand48", {.run = {.max_bytes = kMiB}}, {40'000});
  // A run that has failed gives its report again, and reads no more.
  std::filesystem::remove(state_);
  const Report first = saved(jobs::test, "randu", {});
  EXPECT_EQ(numbers_of(saved(jobs::test, "randu", {})), numbers_of(first));
}

TEST_F(Resume, EveryGeneratorGoesStraightToItsPlace) {
  std::vector<std::string> specs{"lfib:r=5,k=17,op=mul", "mwc:a=4294957665",
                                 "swb:b=2^24,r=10,k=24,block=97", "pcg64:bits=40"};
  for (const CatalogEntry& entry : generator_catalog()) {
    if (entry.parameters.front().key == "state") specs.push_back(entry.name);
  }
  ASSERT_GT(specs.size(), 30U);
  for (const std::string& spec : specs) {
    std::vector<U64> skipped(10'007);
    std::vector<U64> expected(700);
    std::vector<U64> got(700);
    const auto first = make_generator(spec, 5);
    first->fill(skipped);
    const auto bookmark = first->bookmark();
    first->fill(expected);
    const auto second = make_generator(spec, 5);
    second->fill(got);
    ASSERT_TRUE(second->go_to(bookmark.value(), skipped.size() - got.size())) << spec;
    second->fill(got);
    EXPECT_EQ(got, expected) << spec;
  }
}

TEST_F(Resume, EverySuiteCarriesOnToTheSameNumbers) {
  save_seconds_ = 1e-9;
  expect_unbroken(jobs::test, "sfc64",
                  {.run = {.only = {"MatrixRank", "RandomWalk1"}}, .battery = Battery::smallcrush},
                  {8'000'000});
  expect_unbroken(jobs::test, "sfc64", {.run = {.only = {"71", "72"}}, .battery = Battery::crush},
                  {200'000});
  expect_unbroken(
      jobs::test, "minstd",
      {.run = {.threads = 1}, .battery = Battery::nist, .sequences = 14, .sequence_bits = 20'001},
      {5000, 7000});
  expect_unbroken(jobs::calibrate, "pcg32",
                  {.run = {.max_bytes = 32 * kKiB, .only = {"gap-high"}}, .runs = 50}, {7, 30});
  expect_unbroken(jobs::validate, "sfc64",
                  {.run = {.only = {"asian:strike=90,n=4e5", "asian:strike=110"}}}, {4'500'000});
}

TEST_F(Resume, EveryModelCarriesOnToTheSameNumbers) {
  save_seconds_ = 1e-9;
  const U64 uniforms = RNGSCOPE_SANITIZED ? 7'000'000 : 40'000'000;
  expect_unbroken(jobs::validate, "sfc64", {.run = {.max_bytes = 8 * uniforms}},
                  {uniforms * 2 / 3});
}

// The first cut comes before the rounding has been learned, and the others after.
TEST_F(Resume, EveryKindOfLawCarriesOnToTheSameNumbers) {
  const U64 values = RNGSCOPE_SANITIZED ? 200'000 : 1'200'000;
  for (const char* law : {"uniform", "gamma:shape=0.5", "poisson:mean=8", "uniform-int:min=1,max=6",
                          "uniform-int:min=0,max=2^63"}) {
    expect_unbroken(jobs::fit, "sfc64", {.run = {.max_bytes = 8 * values}, .law = law},
                    {1001, values - 99'997});
  }
}

TEST_F(Resume, WhatFitLearnedAndFoundSurvives) {
  std::string text;
  for (U64 i = 0; i < 1'200'000; ++i) {
    text += i == 77 ? "-1\n"
                    : std::to_string(static_cast<double>(mix64(mix64(i)) >> 11) * 0x1p-53) + "\n";
  }
  const SourceSpec file{"file:" + folder_.write("values", text)};
  const JobOptions uniform{.law = "uniform"};
  const Report whole = expect_unbroken(jobs::fit, file, uniform, {50, 1'100'003});
  EXPECT_EQ(whole.fit->impossible, 1U);
  EXPECT_THAT(whole.fit->rounding, HasSubstr("6 decimal places"));

  EXPECT_REFUSED(saved(jobs::fit, file, {.law = "normal"}), "other settings");
  folder_.write("values", text.replace(text.find("-1"), 2, "0.5"));
  EXPECT_REFUSED(saved(jobs::fit, file, uniform), "no longer what was saved");
}

TEST_F(Resume, FitIsExtendedAsOneRun) {
  JobOptions options{.run = {.max_bytes = 8 * 1'100'003}, .law = "normal"};
  static_cast<void>(saved(jobs::fit, "sfc64", options));
  options.run.max_bytes = 8 * 1'300'000;
  const Report report = saved(jobs::fit, "sfc64", options);
  EXPECT_EQ(report.resumed_at_bytes, 8 * 1'100'003);
  EXPECT_EQ(numbers_of(report), numbers_of(jobs::fit("sfc64", options)));
}

// Without a limit, the values after the first 2^24 are only checked for being possible.
TEST_F(Resume, FitTakesALimitLaterUnlessValuesHaveGoneUnanalysed) {
  const SourceSpec ones{"file.u8:" + folder_.write("ones", std::string((1 << 24) + 9, 1))};
  const JobOptions unlimited{.law = "uniform-int:min=2,max=7"};
  JobOptions limited = unlimited;
  limited.run.max_bytes = kMiB;
  static_cast<void>(saved(jobs::fit, ones, unlimited, 1000));
  EXPECT_EQ(numbers_of(saved(jobs::fit, ones, limited)), numbers_of(jobs::fit(ones, limited)));

  std::filesystem::remove(state_);
  JobOptions going_on = unlimited;
  going_on.run.keep_going = limited.run.keep_going = true;
  limited.run.max_bytes = kGiB;
  static_cast<void>(saved(jobs::fit, ones, going_on, (1 << 24) + 1));
  EXPECT_REFUSED(saved(jobs::fit, ones, limited), "it analysed 16777216 of the values");
}

TEST_F(Resume, StreamsCarryOnToTheSameNumbers) {
  const JobOptions options{.run = {.max_bytes = 2 * kMiB}, .seeds = 256};
  expect_unbroken(jobs::streams, "xoshiro256**", options, {2, 7, 30, 66});
  expect_unbroken(jobs::streams, "splitmix64", options, {20, 64});
  expect_unbroken(jobs::streams, "minstd", options, {5, 40});
}

// An interrupt in the middle of a set of seeds must leave none of that set in the state.
TEST_F(Resume, StreamsDropASetThatWasCutShort) {
  std::atomic<bool> interrupted = false;
  int starts_left = -1;
  U64 salt = 0;
  const auto source = SourceSpec::of_seeded("ours", [&](U64 seed) {
    if (starts_left-- == 0) interrupted = true;
    return make_generator("sfc64", seed >> 32 == 0 ? seed : seed + salt);
  });
  JobOptions options{.run = {.max_bytes = 2 * kMiB}, .seeds = 256};
  options.run.stop = Stop{interrupted};
  for (const int starts : {300, 400, 500}) {
    starts_left = starts;
    EXPECT_EQ(saved(jobs::streams, source, options).ended, Ended::interrupt);
    interrupted = false;
  }
  const Report resumed = saved(jobs::streams, source, options);
  EXPECT_GT(resumed.resumed_at_bytes, 0U);
  EXPECT_EQ(numbers_of(resumed), numbers_of(jobs::streams(source, options)));
  // The first seed's stream is as before.
  salt = 1;
  EXPECT_REFUSED(saved(jobs::streams, source, options), "no longer gives what was saved");
}

TEST_F(Resume, APointSetCarriesOnAndOneThatHasChangedIsRefused) {
  const JobOptions options{.run = {.max_bytes = 4 * kMiB}};
  expect_unbroken(jobs::validate, "sobol:n=256,s=12", options, {3, 9});
  std::string points;
  for (int i = 0; i < 64; ++i)
    points += std::to_string(i / 64.0) + " " + std::to_string(i * 27 % 64 / 64.0) + "\n";
  const SourceSpec file{"points:" + folder_.write("points", points)};
  std::filesystem::remove(state_);
  EXPECT_EQ(saved(jobs::report, file, options).verdict, Verdict::pass);
  folder_.write("points", points.replace(points.rfind("0.5"), 3, "0.6"));
  EXPECT_REFUSED(saved(jobs::report, file, options), "no longer gives what was saved");
}

TEST_F(Resume, AReportAndAComparisonSaveTheirBatteries) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "runs the battery eight times";
  JobOptions options{.run = {.max_bytes = 4 * kMiB}, .battery = Battery::quick};
  options.analysis = false;
  expect_unbroken(jobs::report, "pcg32", options, {300'000});

  const std::vector<SourceSpec> sources{"pcg32", "sfc64"};
  options.streams = options.validation = false;
  const Comparison whole = jobs::compare(sources, options);
  options.run.state.path = state_;
  options.stop_at = {std::nullopt, 300'000};
  EXPECT_EQ(jobs::compare(sources, options).sources[1].ended, Ended::time);
  options.stop_at.clear();
  const Comparison resumed = jobs::compare(sources, options);
  for (std::size_t i = 0; i < sources.size(); ++i) {
    EXPECT_GT(resumed.sources[i].resumed_at_bytes, 0U);
    EXPECT_EQ(numbers_of(resumed.sources[i]), numbers_of(whole.sources[i]));
  }
  EXPECT_REFUSED(jobs::compare({"pcg32", "file:" + state_ + ".1"}, options), "would be lost");
}

TEST_F(Resume, FilesCommandsAndCallbacksFindTheirPlace) {
  const std::string path = write_words("words", 1, 500'001);
  expect_unbroken(jobs::test, "file:" + path, kShort, {200'000, 333'333});
  expect_unbroken(jobs::test, "exec.u32:cat " + path, kShort, {200'000, 333'333});
  const std::string text = folder_.write("rolls", [] {
    std::string rolls;
    for (U64 i = 0; i < 1'700'000; ++i)
      rolls += {static_cast<char>('1' + mix64(mix64(i)) % 6), '\n'};
    return rolls;
  }());
  JobOptions dice = kShort;
  dice.range = {1, 6};
  expect_unbroken(jobs::test, "file:" + text, dice, {1'000'001});
  expect_unbroken(jobs::test,
                  SourceSpec::of_seeded("ours",
                                        [](U64 seed) {
                                          return std::make_unique<test::ScriptedSource>(
                                              Range::of_bits(64),
                                              [seed](U64, U64 r) { return r + seed; });
                                        }),
                  kShort, {100'000});
}

TEST_F(Resume, AFileThatHasGrownIsReadOnAndOneThatHasChangedIsRefused) {
  const SourceSpec file{"file:" + write_words("words", 1, 200'001)};
  EXPECT_EQ(saved(jobs::test, file, kShort).ended, Ended::input);
  const std::string path = write_words("words", 1, 400'000);
  EXPECT_EQ(numbers_of(saved(jobs::test, file, kShort)), numbers_of(jobs::test(file, kShort)));
  const std::string before = test::read_file(state_);
  std::fstream{path}.seekp(500'000) << "edit";
  EXPECT_REFUSED(saved(jobs::test, file, kShort), "has changed");
  EXPECT_EQ(test::read_file(state_), before);
}

TEST_F(Resume, ASourceThatVariesGoesOnWithFreshDataAndNoneTwice) {
  // Each start is two megabytes further into a file.
  const std::string words = write_words("words", 1, 5'000'000);
  const std::string starts = folder_.write("starts", "");
  const SourceSpec command{"exec.u32:echo >> " + starts + "; tail -c +$(($(wc -l < " + starts +
                           ") * 2000000 + 1)) " + words};
  const JobOptions options{.run = {.max_bytes = 2 * kMiB, .only = {"repeated-values", "cycle"}}};
  EXPECT_THAT(saved(jobs::test, command, options, 150'000).notes,
              Not(Contains(HasSubstr("fresh data"))));
  const Report report = saved(jobs::test, command, options);
  EXPECT_THAT(report.notes, ::testing::ElementsAre(
                                HasSubstr("resumed at 512 KiB, so it went on with fresh data")));
  EXPECT_EQ(report.verdict, Verdict::pass) << test::failures_in(report);
  EXPECT_EQ(report.bytes, 2 * kMiB);
}

TEST_F(Resume, ARepeatableCommandThatHasChangedIsRefused) {
  const std::string path = write_words("words", 1, 600'000);
  const SourceSpec command{"exec.u32:cat " + path};
  const JobOptions options{.run = {.max_bytes = 2 * kMiB, .only = {"bit-frequency"}}};
  static_cast<void>(saved(jobs::test, command, options, 150'000));
  std::string words = test::read_file(path);
  std::swap_ranges(&words[4000], &words[4004], &words[8000]);
  folder_.write("words", words);
  EXPECT_REFUSED(saved(jobs::test, command, options), "no longer what was saved");
}

// The looks of every verdict that one state has given, each counted once, must share alpha.
TEST_F(Resume, DeepIsExtendedWithinItsFalseAlarmRate) {
  JobOptions options{.run = {.only = {"bit-frequency"}}, .battery = Battery::deep};
  double ends = 0;
  for (U64 step = 1; step <= 40; ++step) {
    options.run.max_bytes = step * 100'001;
    const Report report = saved(jobs::test, "sfc64", options);
    if (step <= 2) {
      EXPECT_EQ(numbers_of(report), numbers_of(jobs::test("sfc64", options)));
    }
    EXPECT_EQ(report.results[0].p, jobs::test("sfc64", options).results[0].p);
    options.run.max_bytes = step * 100'001 + 90'000;
    for (const Report& end :
         {report, saved(jobs::test, "sfc64", options, (report.bytes + 50'000) / 8)}) {
      for (const TestResult& result : end.results) ends += std::pow(10, result.log10_threshold);
    }
  }
  const Report plain = jobs::test("sfc64", options);
  const double doublings_to_2_56 = 2 * 39 * std::pow(10, plain.results[0].log10_threshold);
  EXPECT_LE(ends + doublings_to_2_56, kDefaultAlpha);
}

TEST_F(Resume, AnotherBatteryIsExtendedAsOneRunAndSaysSo) {
  JobOptions options = kShort;
  static_cast<void>(saved(jobs::test, "pcg32", options));
  options.run.max_bytes = 9 * kMiB;
  Report report = saved(jobs::test, "pcg32", options);
  EXPECT_THAT(report.notes, ::testing::ElementsAre(HasSubstr("The limit was changed at 2 MiB")));
  report.notes.clear();
  EXPECT_EQ(numbers_of(report), numbers_of(jobs::test("pcg32", options)));
}

TEST_F(Resume, AStateThatDoesNotFitIsRefusedAndLeftAlone) {
  static_cast<void>(saved(jobs::test, "pcg32", kShort));
  const std::string good = test::read_file(state_);
  const auto refused = [&](const std::string& content, const char* spec, const auto& change,
                           const char* reason) {
    folder_.write("run.state", content);
    JobOptions options = kShort;
    change(options);
    EXPECT_REFUSED(saved(jobs::test, spec, options), reason);
    EXPECT_TRUE(test::read_file(state_) == content) << reason;
  };
  const auto same = [](JobOptions& /*options*/) {};
  refused(good, "mt19937", same, "other settings");
  refused(good, "pcg32", [](JobOptions& options) { options.seed = 2; }, "other settings");
  refused(good, "pcg32", [](JobOptions& options) { options.run.alpha = 0.01; }, "other settings");
  refused(
      good, "pcg32", [](JobOptions& options) { options.battery = Battery::deep; },
      "other settings");
  refused(
      good, "pcg32", [](JobOptions& options) { options.run.max_bytes = kMiB; },
      "more than this limit");
  refused(std::string{good}.insert(good.find("\nrngscope ") + 10, "9"), "pcg32", same,
          "another release");
  for (const std::size_t length : {std::size_t{0}, good.size() / 2, good.size() - 1})
    refused(good.substr(0, length), "pcg32", same, "damaged");
  for (const std::size_t at :
       {std::size_t{3}, std::size_t{90}, good.size() / 2, good.size() - 9, good.size() - 1}) {
    std::string flipped = good;
    flipped[at] ^= 4;
    refused(flipped, "pcg32", same, "damaged");
  }
}

}  // namespace
}  // namespace rngscope
