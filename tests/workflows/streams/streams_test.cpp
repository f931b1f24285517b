#include "rngscope/workflows/streams.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <array>
#include <bit>
#include <map>

#include "rngscope/core/integers.hpp"
#include "support/refusal.hpp"

namespace rngscope {
namespace {

using ::testing::HasSubstr;
using Word = std::uint64_t;
using Step = std::function<Word()>;

Word hashed(Word seed, Word index = 0) { return mix64(mix64(seed) + (index + 1) * kGoldenGamma); }

class Stepped final : public Source {
 public:
  Stepped(Range range, Step step) : range_{range}, step_{std::move(step)} {}
  [[nodiscard]] Range range() const override { return range_; }
  std::size_t fill(std::span<Word> values) override {
    for (Word& value : values) value = step_();
    return values.size();
  }

 private:
  Range range_;
  Step step_;
};

/// xoshiro256++, with jumps by stepping and splits that are sound or additive.
class Xoshiro final : public Source {
 public:
  enum class Flaw { none, additive_split, wrong_jump, unrelated_long_jump };

  explicit Xoshiro(Word seed, Flaw flaw = Flaw::none) : flaw_{flaw}, forks_{seed} {
    for (Word i = 0; i < 4; ++i) state_[i] = hashed(seed, i);
  }
  [[nodiscard]] Range range() const override { return Range::of_bits(64); }
  std::size_t fill(std::span<Word> values) override {
    for (Word& value : values) {
      value = std::rotl(state_[0] + state_[3], 23) + state_[0];
      step(45);
    }
    return values.size();
  }
  bool jump(Distance distance) override {
    if (flaw_ == Flaw::unrelated_long_jump) {
      if (distance.shift != 128 || distance.steps != 1) return false;
      step(44);
      return true;
    }
    if (distance.shift > 16 || distance.steps > 1 << 16) return false;
    for (Word i = 0; i < distance.steps << distance.shift; ++i) {
      step(flaw_ == Flaw::wrong_jump ? 37 : 45);
    }
    return true;
  }
  std::unique_ptr<Source> split() override {
    auto child = std::make_unique<Xoshiro>(hashed(state_[0], ++forks_), flaw_);
    if (flaw_ != Flaw::additive_split) return child;
    child->forks_ = forks_;
    for (Word i = 0; i < 4; ++i) child->state_[i] = state_[i] + hashed(forks_, i);
    return child;
  }

 private:
  void step(int rotation) {
    const Word shifted = state_[1] << 17;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = std::rotl(state_[3], rotation);
  }

  std::array<Word, 4> state_{};
  Flaw flaw_;
  Word forks_;
};

std::unique_ptr<Source> pcg32(Word state) {
  return std::make_unique<Stepped>(Range::of_bits(32), [state]() mutable {
    const Word old = std::exchange(state, state * 6364136223846793005 + 1442695040888963407);
    return std::rotr(static_cast<std::uint32_t>((old >> 18 ^ old) >> 27),
                     static_cast<int>(old >> 59));
  });
}

std::unique_ptr<Source> pcg64(Word high, Word low) {
  return std::make_unique<Stepped>(
      Range::of_bits(64), [state = UInt128{high} << 64 | low]() mutable {
        state = state * (UInt128{0x2360ed051fc65da4} << 64 | 0x4385df649fccf645) + 1;
        return std::rotr(static_cast<Word>(state >> 64 ^ state), static_cast<int>(state >> 122));
      });
}

std::unique_ptr<Source> short_lcg(Word seed, int dropped) {
  auto step = [state = static_cast<std::uint32_t>(seed)]() mutable {
    state = 214013 * state + 2531011;
    return state >> 16 & 0x7fff;
  };
  for (int i = 0; i < dropped; ++i) step();
  return std::make_unique<Stepped>(Range::of_bits(15), step);
}

/// x[n] = x[n - 55] - x[n - 24] modulo 2^31 - 1, from the table entry(0), entry(1)...
std::unique_ptr<Source> subtractive(const std::function<Word(Word)>& entry) {
  static constexpr Word kModulus = 2147483647;
  std::array<Word, 55> table{};
  for (Word i = 0; i < table.size(); ++i) table[i] = entry(i) % kModulus;
  return std::make_unique<Stepped>(Range{0, kModulus - 1}, [table, n = Word{0}]() mutable {
    const Word i = n++ % 55;
    return table[i] = (table[i] + kModulus - table[(i + 31) % 55]) % kModulus;
  });
}

std::unique_ptr<Source> counter(Word start) {
  return std::make_unique<Stepped>(Range::of_bits(64),
                                   [start]() mutable { return hashed(start++); });
}

/// One line for each failure.
std::string failures(const Report& report) {
  std::string text = report.verdict == Verdict::inconclusive ? "inconclusive" : "";
  for (const TestResult& result : report.results) {
    if (result.verdict != Status::fail) continue;
    text += fmt::format("{}: {}: {}\n", result.test, result.statistic, result.detail);
  }
  return text;
}

Report test_streams(const SourceRequest& request, const RunOptions& options) {
  return test_planned_streams(request, plan_streams(request, {.run = options}));
}

/// By default as few seeds as a slow command gets.
std::string check(const SeededSource& start, std::vector<std::string> only, Word bytes = 2 * kMiB,
                  std::size_t seeds = 64) {
  return failures(run_stream_tests(
      start, {.seeds = seeds, .run = {.max_bytes = bytes, .only = std::move(only)}}));
}

const std::vector<std::string> kDirect{"seed-aliases", "seed-overlap", "seed-differences",
                                       "seed-avalanche"};

TEST(Seeding, CatchesASeedUsedAsRawState) {
  EXPECT_THAT(check(pcg32, {"seed-outputs"}),
              HasSubstr("output 1 take 1 different values over seed 1, seed 2"));
  EXPECT_THAT(check(pcg32, {"seed-avalanche"}, 4 * kMiB, 1024), HasSubstr("seed-avalanche"));
  EXPECT_EQ(check([](Word seed) { return pcg32(hashed(seed)); }, {"seeding"}, 4 * kMiB, 1024), "");
}

TEST(Seeding, CatchesOutputAffineInTheSeed) {
  for (const int dropped : {0, 1, 100}) {
    EXPECT_THAT(check([=](Word seed) { return short_lcg(seed, dropped); }, {"seed-differences"}),
                HasSubstr("seed-differences: consecutive seeds"));
  }
  EXPECT_THAT(check([](Word seed) { return short_lcg(seed, 1); }, {"seed-outputs"}, 8 * kMiB, 4096),
              HasSubstr("consecutive seeds: first output"));
  EXPECT_EQ(check([](Word seed) { return short_lcg(hashed(seed), 0); }, {"seeding"}), "");
}

TEST(Seeding, CatchesATableLinearInTheSeed) {
  const auto linear = [](Word seed) {
    return subtractive([=](Word i) { return seed % 2147483647 * (hashed(i) >> 34) + i; });
  };
  EXPECT_THAT(check(linear, {"seed-differences"}), HasSubstr("take 1 different values"));
  const auto sound = [](Word seed) { return subtractive([=](Word i) { return hashed(seed, i); }); };
  EXPECT_EQ(check(sound, kDirect), "");
}

TEST(Seeding, CatchesLostSeedBits) {
  const auto through = [](Word (*change)(Word)) {
    return check([=](Word seed) { return std::make_unique<Xoshiro>(change(seed)); },
                 {"seed-aliases"});
  };
  EXPECT_THAT(through([](Word s) { return s % 2147483647; }),
              HasSubstr("seeds 1 and 2147483648 give the same"));
  EXPECT_THAT(through([](Word s) { return s & 0xffffffff; }), HasSubstr("seed bits 32 to 63"));
  EXPECT_THAT(through([](Word s) { return s | 1; }), HasSubstr("seed bit 0"));
  EXPECT_THAT(through([](Word s) { return s % 1'000'000'000; }), HasSubstr("modulo 1000000000"));
  EXPECT_THAT(through([](Word s) { return std::min(s, -s); }), HasSubstr("sign"));
  EXPECT_THAT(through([](Word) { return Word{5}; }), HasSubstr("seed bits 0 to 63"));
  EXPECT_EQ(through([](Word s) { return s; }), "");

  const auto narrow = [](Word seed) { return std::make_unique<Xoshiro>(seed & 0xffffffff); };
  EXPECT_EQ(
      failures(run_stream_tests(
          narrow, {.seed_bits = 32, .seeds = 64, .run = {.max_bytes = kMiB, .only = kDirect}})),
      "");
}

TEST(Seeding, CatchesAStuckZeroSeedAndAnUnrepeatableOne) {
  const auto multiplicative = [](Word state) {
    return std::make_unique<Stepped>(Range::of_bits(64),
                                     [state]() mutable { return state = mix64(state); });
  };
  EXPECT_THAT(check(multiplicative, {"seed-aliases"}), HasSubstr("seed 0 gives a constant stream"));
  Word starts = 0;
  EXPECT_THAT(check([&](Word) { return counter(hashed(++starts)); }, {"seed-repeatability"}),
              HasSubstr("another stream the second time"));
}

TEST(Seeding, CatchesShiftedStreams) {
  EXPECT_THAT(check([](Word seed) { return counter(100 * seed); }, {"seed-overlap"}),
              HasSubstr("seed 2 starts 100 outputs into that of seed 1"));
  EXPECT_EQ(check([](Word seed) { return counter(hashed(seed)); }, {"seed-overlap"}), "");
}

TEST(Seeding, CatchesRelatedStreams) {
  const auto related = [](Word seed) { return pcg64(seed, 12345); };
  const std::string found = check(related, {"seed-interleaved", "seed-combined"}, 6 * kMiB);
  EXPECT_THAT(found, HasSubstr("seed-interleaved"));
  EXPECT_THAT(found, HasSubstr("seed-combined"));
  if (RNGSCOPE_SANITIZED) return;
  const auto subtly = [](Word seed) { return pcg64(hashed(seed), 12345); };
  EXPECT_THAT(check(subtly, {"seed-correlation"}, 96 * kMiB),
              HasSubstr("the Hamming weights of seed"));
  const auto sound = [](Word seed) { return pcg64(hashed(seed), hashed(seed, 1)); };
  EXPECT_EQ(check(sound, {"seed-correlation"}, 96 * kMiB), "");
  EXPECT_EQ(check(sound, {"seed-interleaved", "seed-combined"}, 6 * kMiB), "");
}

SeededSource xoshiro(Xoshiro::Flaw flaw) {
  return [flaw](Word seed) { return std::make_unique<Xoshiro>(seed, flaw); };
}

TEST(Splitting, CatchesAdditiveSplits) {
  EXPECT_THAT(check(xoshiro(Xoshiro::Flaw::additive_split), {"split-differences"}),
              HasSubstr("a tree of splits: for output 1"));
  EXPECT_EQ(check(xoshiro(Xoshiro::Flaw::none), {"split"}, 8 * kMiB), "");
}

TEST(Jumping, CatchesWrongJumps) {
  EXPECT_THAT(check(xoshiro(Xoshiro::Flaw::wrong_jump), {"jump"}), HasSubstr("differs from"));
  EXPECT_THAT(check(xoshiro(Xoshiro::Flaw::unrelated_long_jump), {"jump"}),
              HasSubstr("a jump of 2^128 and 5 steps"));
  EXPECT_EQ(check(xoshiro(Xoshiro::Flaw::none), {"jump"}), "");
}

TEST(BuiltInGenerators, AreNotBlamedForTheirOwnFlawsOrSmallStates) {
  for (const char* spec :
       {"mrg32k3a", "mt19937", "lcg:m=2^31-1,a=16807", "randu", "lcg:m=101,a=12"}) {
    const Report report = test_planned_streams(
        {.spec = spec}, {.seeds = 1024, .run = {.max_bytes = 4 * kMiB, .only = {"seeding"}}});
    EXPECT_EQ(failures(report), "") << spec;
    EXPECT_LE(report.bytes, 4 * kMiB);
    if (RNGSCOPE_SANITIZED) break;
  }
  EXPECT_EQ(failures(test_streams({.spec = "drand48"}, {.only = {"jump-outputs"}})), "");
  const Report jumps =
      test_streams({.spec = "mrg32k3a"}, {.max_bytes = 8 * kMiB, .only = {"streams"}});
  EXPECT_EQ(failures(jumps), "");
  EXPECT_GE(std::ranges::count(jumps.results, Status::pass, &TestResult::verdict), 15);
}

TEST(StreamTests, HavePValuesThatAreNotTooSmall) {
  constexpr int kRuns = RNGSCOPE_SANITIZED ? 2 : 8;
  std::map<std::string, std::pair<int, int>> small_and_all;
  for (Word seed = 1; seed <= kRuns; ++seed) {
    const StreamOptions options{.first_seed = seed << 40,
                                .seeds = 128,
                                .run = {.max_bytes = 24 * kMiB,
                                        .only = {"seed-correlation", "seed-avalanche",
                                                 "seed-differences", "seed-overlap"}}};
    for (const TestResult& result :
         run_stream_tests(xoshiro(Xoshiro::Flaw::none), options).results) {
      ASSERT_NE(result.verdict, Status::skipped) << result.detail;
      small_and_all[result.test].first += result.p < 0.05 ? 1 : 0;
      ++small_and_all[result.test].second;
    }
  }
  EXPECT_EQ(small_and_all.size(), 4U);
  for (const auto& [test, counts] : small_and_all)
    EXPECT_LE(counts.first, 2 + counts.second / 8) << test;
}

TEST(StreamTests, EndAtOnceWhenStoppedOrGivenNoBudget) {
  const std::atomic<bool> interrupted = true;
  EXPECT_EQ(test_streams({.spec = "pcg32"}, {.stop = Stop{interrupted}}).verdict,
            Verdict::inconclusive);
  for (const Word bytes : {1, 1000}) {
    const Report report = test_streams({.spec = "pcg32"}, {.max_bytes = bytes});
    EXPECT_EQ(report.verdict, Verdict::inconclusive);
    EXPECT_LE(report.bytes, bytes);
  }
}

TEST(Commands, AreSeededThroughTheirText) {
  // awk's numbers are doubles, so large seeds are refused here before they lose bits.
  const SourceRequest affine{
      .spec =
          "exec.text:awk 'BEGIN { s = {seed}; if (s > 4294967295) exit 1; for (i = 0; i < 40; "
          "i++) { s = (69069 * s + 1) % 4294967296; printf \"%.0f\\n\", s } }'"};
  const StreamOptions plan =
      plan_streams(affine, {.seeds = 32, .run = {.only = {"seed-differences"}}});
  EXPECT_EQ(plan.seed_bits, 32);
  EXPECT_THAT(failures(test_planned_streams(affine, plan)),
              HasSubstr("seed 1, seed 2, ..., seed 32"));

  EXPECT_FALSE(can_test_streams({.spec = "exec.u32:true"}));
  EXPECT_REFUSED(test_streams({.spec = "stdin32"}, {}), "one stream only");
  EXPECT_THAT(test_streams({.spec = "pcg32"}, {.max_bytes = kMiB, .only = {"split"}}).notes,
              ::testing::Contains(HasSubstr("applies to this source")));
  EXPECT_REFUSED(test_streams({.spec = "pcg32"}, {.only = {"seed-overlaps"}}), "seed-overlap");
}

}  // namespace
}  // namespace rngscope
