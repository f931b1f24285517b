#include <algorithm>
#include <vector>

#include "rngscope/core/error.hpp"
#include "rngscope/tests_stat/testu01/bits/auto_cor.hpp"
#include "rngscope/tests_stat/testu01/bits/bit_kernels.hpp"
#include "rngscope/tests_stat/testu01/bits/hamming_corr.hpp"
#include "rngscope/tests_stat/testu01/bits/hamming_indep.hpp"
#include "rngscope/tests_stat/testu01/bits/hamming_weight2.hpp"
#include "rngscope/tests_stat/testu01/bits/longest_head_run.hpp"
#include "rngscope/tests_stat/testu01/bits/matrix_rank.hpp"
#include "rngscope/tests_stat/testu01/bits/packing.hpp"
#include "rngscope/tests_stat/testu01/bits/periods_in_strings.hpp"
#include "rngscope/tests_stat/testu01/bits/random_walk1.hpp"
#include "rngscope/tests_stat/testu01/bits/run_of_bits.hpp"
#include "support/simd_targets.hpp"
#include "tests_stat/testu01/expectations.hpp"

namespace rngscope::testu01 {
namespace {

/// Each word is the OR of several, so that ones are too many.
struct TooManyOnes : WordEngine {
  result_type operator()() {
    result_type word = 0;
    for (int i = 0; i < joined; ++i) word |= sound();
    return word;
  }
  int joined = 2;
  ReferencePcg32 sound;
};

template <class Test>
void expect_fails_on_too_many_ones(const Test& test, int joined = 2) {
  EngineSource source{TooManyOnes{{}, joined}};
  expect_fails(test, source);
  expect_fails_when_stuck(test);
}

std::vector<std::uint32_t> words_with_many_ones(std::size_t count, int joined) {
  std::vector<std::uint32_t> words(count);
  std::ranges::generate(words, TooManyOnes{{}, joined});
  return words;
}

std::vector<bool> bits_one_by_one(Words words, int r, int s) {
  std::vector<bool> bits;
  for (const std::uint32_t word : words) {
    for (int i = 0; i < s; ++i) bits.push_back(bits_after(r + i, 1, word) != 0);
  }
  return bits;
}

TEST(PackBits, JoinsFieldsOfEveryWidthInOrder) {
  const std::vector<std::uint32_t> words = words_with_many_ones(331, 1);
  test::for_each_simd_target([&] {
    for (int s = 1; s <= 32; ++s) {
      for (const int r : {0, 32 - s}) {
        const std::vector<std::uint64_t> packed = pack_bits(words, r, s);
        for (std::size_t i = 0; i < words.size(); ++i) {
          ASSERT_EQ(packed_bits_at(packed, i * s) >> (64 - s), bits_after(r, s, words[i]));
        }
        EXPECT_EQ(packed_bits_at(packed, words.size() * s - 1) << 1, 0);
      }
    }
  });
}

TEST(BitKernels, MeasureRunsThatSpanSeveralElements) {
  for (const int joined : {1, 3, 6, 9, 32}) {
    SCOPED_TRACE(joined);
    const std::vector<std::uint32_t> words = words_with_many_ones(301, joined);
    const std::vector<bool> bits = bits_one_by_one(words, 2, 29);
    RunsLongerThan longer{};
    HeadRuns heads;
    std::size_t run = 0;
    for (std::size_t i = 0; i < bits.size(); ++i) {
      if (i > 0 && bits[i] != bits[i - 1]) {
        for (std::size_t j = 0; j < std::min(run, longer[0].size()); ++j)
          ++longer[bits[i] ? 0 : 1][j];
        run = 0;
      }
      ++run;
      heads.trailing = bits[i] ? run : 0;
      heads.longest = std::max(heads.longest, heads.trailing);
      if (heads.trailing == i + 1) heads.leading = run;
    }
    test::for_each_simd_target([&] {
      EXPECT_EQ(count_ended_runs(pack_bits(words, 2, 29), 0, bits.size()), longer);
      EXPECT_THAT(head_runs(words, 2, 29),
                  testing::FieldsAre(bits.size(), heads.leading, heads.longest, heads.trailing));
    });
  }
}

TEST(MatrixRank, AgreesWithTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(MatrixRank{.n = 1001, .r = 25, .s = 5, .L = 30, .k = 30, .replications = 3},
                      {0.606742}, 540'540);
    expect_as_testu01(MatrixRank{.n = 1001, .r = 0, .s = 30, .L = 60, .k = 60}, {0.355111},
                      120'120);
    expect_as_testu01(MatrixRank{.n = 500, .r = 20, .s = 10, .L = 60, .k = 60}, {0.755087},
                      180'000);
    expect_as_testu01(MatrixRank{.n = 300, .r = 0, .s = 32, .L = 64, .k = 64}, {0.263969}, 38'400);
    expect_as_testu01(MatrixRank{.n = 201, .r = 26, .s = 4, .L = 130, .k = 130}, {0.907225},
                      862'290);
    expect_as_testu01(MatrixRank{.n = 80, .r = 0, .s = 30, .L = 300, .k = 300}, {0.190371},
                      240'000);
    expect_as_testu01(MatrixRank{.n = 40, .r = 15, .s = 15, .L = 1300, .k = 1300}, {0.613313},
                      4'524'000);
  });
}

TEST(MatrixRank, FailsALinearSource) {
  const auto source = open_source({"xorshift32", 1});
  expect_fails(MatrixRank{.n = 300, .r = 0, .s = 30, .L = 60, .k = 60}, *source);
  expect_fails(MatrixRank{.n = 80, .r = 0, .s = 30, .L = 100, .k = 100}, *source);
  expect_fails_when_stuck(MatrixRank{.n = 300, .r = 0, .s = 30, .L = 30, .k = 30});
  expect_fails_when_stuck(MatrixRank{.n = 300, .r = 0, .s = 30, .L = 60, .k = 60});
  expect_fails_when_stuck(MatrixRank{.n = 80, .r = 0, .s = 30, .L = 100, .k = 100});
}

TEST(MatrixRank, IsUniformOnAGoodSource) {
  expect_uniform(MatrixRank{.n = 1000, .r = 0, .s = 8, .L = 8, .k = 8, .replications = 2});
  expect_uniform(MatrixRank{.n = 40, .r = 0, .s = 8, .L = 8, .k = 8});
}

TEST(MatrixRank, RefusesWhatItCannotJudge) {
  EXPECT_THROW((MatrixRank{.n = 1000, .r = 0, .s = 30, .L = 30, .k = 31}.check()), Error);
}

TEST(RandomWalk1, AgreesWithTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(RandomWalk1{.n = 10'001, .r = 25, .s = 5, .L = 50},
                      {0.131561, 0.718438, 0.388088, 0.739887, 0.152703}, 100'010);
    expect_as_testu01(RandomWalk1{.n = 20'000, .r = 0, .s = 30, .L = 90, .replications = 2},
                      {0.337535, 0.426509, 0.638303, 0.350056, 0.659797}, 120'000);
    expect_as_testu01(RandomWalk1{.n = 2000, .r = 0, .s = 30, .L = 1000},
                      {0.694094, 0.107669, 0.821068, 0.813419, 0.992972}, 68'000);
    expect_as_testu01(RandomWalk1{.n = 300, .r = 15, .s = 15, .L = 10'000},
                      {0.485169, 0.083188, 0.412603, 0.113294, 0.243451}, 200'100);
  });
}

TEST(RandomWalk1, FailsBiasedAndStuckBits) {
  expect_fails_on_too_many_ones(RandomWalk1{.n = 1000, .r = 20, .s = 10, .L = 90});
}

TEST(RandomWalk1, IsUniformOnAGoodSource) {
  expect_uniform(RandomWalk1{.n = 1000, .r = 0, .s = 30, .L = 90});
}

TEST(RandomWalk1, RefusesWhatItCannotJudge) {
  EXPECT_THROW((RandomWalk1{.n = 1000, .r = 0, .s = 30, .L = 91}.check()), Error);
}

TEST(LongestHeadRun, AgreesWithTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(LongestHeadRun{.n = 300, .r = 27, .s = 3, .L = 10'020}, {0.039226, 0.301167},
                      1'002'000);
    expect_as_testu01(LongestHeadRun{.n = 1000, .r = 0, .s = 30, .L = 1030}, {0.951215, 0.500000},
                      34'000);
    expect_as_testu01(LongestHeadRun{.n = 100, .r = 20, .s = 10, .L = 400'020},
                      {0.959511, 0.500000}, 4'000'200);
  });
}

TEST(LongestHeadRun, FailsBiasedAndStuckBits) {
  expect_fails_on_too_many_ones(LongestHeadRun{.n = 200, .r = 0, .s = 30, .L = 3000}, 3);
}

TEST(LongestHeadRun, IsUniformOnAGoodSource) {
  expect_uniform(LongestHeadRun{.n = 300, .r = 0, .s = 32, .L = 1024});
}

TEST(LongestHeadRun, RefusesWhatItCannotJudge) {
  EXPECT_THROW((LongestHeadRun{.n = 1000, .r = 0, .s = 30, .L = 1000}.check()), Error);
}

TEST(PeriodsInStrings, AgreesWithTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(PeriodsInStrings{.n = 1'000'000, .r = 0, .s = 30}, {0.631924}, 1'000'000);
    expect_as_testu01(PeriodsInStrings{.n = 300'000, .r = 15, .s = 15}, {0.830449}, 300'000);
    expect_as_testu01(PeriodsInStrings{.n = 50'000, .r = 20, .s = 10, .replications = 3},
                      {0.571317}, 150'000);
  });
}

TEST(PeriodsInStrings, FailsBiasedAndStuckBits) {
  expect_fails_on_too_many_ones(PeriodsInStrings{.n = 10'000, .r = 0, .s = 30});
  expect_fails_on_too_many_ones(PeriodsInStrings{.n = 10'000, .r = 20, .s = 10});
}

TEST(PeriodsInStrings, IsUniformOnAGoodSource) {
  expect_uniform(PeriodsInStrings{.n = 2000, .r = 20, .s = 10, .replications = 2});
}

TEST(PeriodsInStrings, RefusesWhatItCannotJudge) {
  EXPECT_THROW((PeriodsInStrings{.n = 1000, .r = 2, .s = 30}.check()), Error);
}

TEST(HammingWeight2, AgreesWithTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(HammingWeight2{.n = 100'000, .r = 27, .s = 3, .L = 10'000, .replications = 3},
                      {0.337254}, 100'020);
    expect_as_testu01(
        HammingWeight2{.n = 5'000'001, .r = 0, .s = 30, .L = 1'000'000, .replications = 2},
        {0.501066}, 333'340);
    expect_as_testu01(HammingWeight2{.n = 100'000, .r = 20, .s = 10, .L = 1000}, {0.108823},
                      10'000);
  });
}

TEST(HammingWeight2, FailsBiasedAndStuckBits) {
  expect_fails_on_too_many_ones(HammingWeight2{.n = 10'000, .r = 27, .s = 3, .L = 1000});
}

TEST(HammingWeight2, IsUniformOnAGoodSource) {
  expect_uniform(HammingWeight2{.n = 20'000, .r = 0, .s = 30, .L = 1000, .replications = 3});
}

TEST(HammingWeight2, RefusesWhatItCannotJudge) {
  EXPECT_THROW((HammingWeight2{.n = 1000, .r = 0, .s = 30, .L = 2000}.check()), Error);
}

TEST(HammingCorr, AgreesWithTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(HammingCorr{.n = 100'000, .r = 0, .s = 30, .L = 30}, {0.197070}, 100'000);
    expect_as_testu01(HammingCorr{.n = 30'000, .r = 10, .s = 10, .L = 30, .replications = 2},
                      {0.020856}, 180'000);
    expect_as_testu01(HammingCorr{.n = 10'000, .r = 0, .s = 30, .L = 300}, {0.000973}, 100'000);
    expect_as_testu01(HammingCorr{.n = 10'000, .r = 10, .s = 10, .L = 305}, {0.876044}, 310'000);
  });
}

TEST(HammingCorr, FailsBiasedAndStuckBits) {
  expect_fails_on_too_many_ones(HammingCorr{.n = 10'000, .r = 10, .s = 10, .L = 30});
}

TEST(HammingCorr, IsUniformOnAGoodSource) {
  expect_uniform(HammingCorr{.n = 10'000, .r = 0, .s = 30, .L = 30});
}

TEST(HammingCorr, RefusesWhatItCannotJudge) {
  EXPECT_THROW((HammingCorr{.n = 10'000, .r = 0, .s = 30, .L = 20}.check()), Error);
}

TEST(HammingIndep, AgreesWithTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(HammingIndep{.n = 100'000, .r = 0, .s = 30, .L = 30}, {0.663993}, 200'000);
    expect_as_testu01(HammingIndep{.n = 10'000, .r = 27, .s = 3, .L = 30, .replications = 3},
                      {0.074545}, 600'000);
    expect_as_testu01(HammingIndep{.n = 10'000, .r = 26, .s = 4, .L = 300}, {0.550822}, 1'500'000);
    expect_as_testu01(HammingIndep{.n = 30'000, .r = 0, .s = 30, .L = 1200}, {0.347540}, 2'400'000);
  });
}

TEST(HammingIndep, FailsBiasedAndStuckBits) {
  expect_fails_on_too_many_ones(HammingIndep{.n = 10'000, .r = 26, .s = 4, .L = 300});
}

TEST(HammingIndep, IsUniformOnAGoodSource) {
  expect_uniform(HammingIndep{.n = 5000, .r = 0, .s = 30, .L = 30, .replications = 2});
}

TEST(HammingIndep, RefusesWhatItCannotJudge) {
  EXPECT_THROW((HammingIndep{.n = 1000, .r = 0, .s = 30, .L = 300}.check()), Error);
}

TEST(RunOfBits, AgreesWithTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(RunOfBits{.n = 100'000, .r = 27, .s = 3}, {0.489540, 0.213655}, 133'570);
    expect_as_testu01(RunOfBits{.n = 1'000'000, .r = 0, .s = 30}, {0.327538, 0.881172}, 133'222);
    expect_as_testu01(RunOfBits{.n = 1000, .r = 20, .s = 10}, {0.428536, 0.910144}, 388);
  });
}

TEST(RunOfBits, FailsBiasedAndStuckBits) {
  expect_fails_on_too_many_ones(RunOfBits{.n = 10'000, .r = 27, .s = 3});
}

TEST(RunOfBits, IsUniformOnAGoodSource) {
  expect_uniform(RunOfBits{.n = 2000, .r = 27, .s = 3});
  expect_uniform(RunOfBits{.n = 5000, .r = 0, .s = 30});
}

TEST(RunOfBits, RefusesWhatItCannotJudge) {
  EXPECT_THROW((RunOfBits{.n = 1000, .r = 3, .s = 30}.check()), Error);
}

TEST(AutoCor, AgreesWithTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(AutoCor{.n = 300'030, .r = 27, .s = 3, .d = 1, .replications = 3}, {0.827793},
                      300'030);
    expect_as_testu01(AutoCor{.n = 300'030, .r = 0, .s = 3, .d = 3, .replications = 2}, {0.515446},
                      200'022);
    expect_as_testu01(AutoCor{.n = 2'000'030, .r = 0, .s = 30, .d = 1, .replications = 2},
                      {0.044566}, 133'336);
    expect_as_testu01(AutoCor{.n = 2'000'031, .r = 0, .s = 30, .d = 30}, {0.837515}, 66'668);
    expect_as_testu01(AutoCor{.n = 1'000'000, .r = 0, .s = 32, .d = 75}, {0.727088}, 31'250);
    expect_as_testu01(AutoCor{.n = 100'000, .r = 0, .s = 32, .d = 64}, {0.163390}, 3126);
  });
}

TEST(AutoCor, FailsBiasedAndStuckBits) {
  expect_fails_on_too_many_ones(AutoCor{.n = 10'000, .r = 27, .s = 3, .d = 1});
}

TEST(AutoCor, IsUniformOnAGoodSource) {
  expect_uniform(AutoCor{.n = 10'000, .r = 27, .s = 3, .d = 1, .replications = 3});
}

TEST(AutoCor, RefusesWhatItCannotJudge) {
  EXPECT_THROW((AutoCor{.n = 1000, .r = 0, .s = 30, .d = 0}.check()), Error);
}

}  // namespace
}  // namespace rngscope::testu01
