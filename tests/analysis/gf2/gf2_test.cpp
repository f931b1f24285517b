#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <random>
#include <utility>

#include "rngscope/analysis/gf2/berlekamp_massey.hpp"
#include "rngscope/analysis/gf2/rank.hpp"
#include "rngscope/analysis/gf2/sparse_parity.hpp"
#include "support/simd_targets.hpp"

namespace rngscope {
namespace {

using Words = std::vector<std::uint64_t>;

unsigned bit_at(const Words& words, std::size_t i) { return words[i / 64] >> (i % 64) & 1; }

bool obeys(const Words& sequence, std::size_t length, const LinearRecurrence& recurrence) {
  for (std::size_t n = recurrence.degree; n < length; ++n) {
    unsigned sum = 0;
    for (std::size_t i = 0; i <= recurrence.degree; ++i) {
      sum ^= bit_at(recurrence.connection, i) & bit_at(sequence, n - i);
    }
    if (sum != 0) return false;
  }
  return true;
}

std::size_t shortest_register_by_search(std::uint64_t sequence, std::size_t length) {
  for (std::size_t degree = 0;; ++degree) {
    for (std::uint64_t taps = 0; taps >> degree == 0; ++taps) {
      if (obeys({sequence}, length, {degree, {taps << 1 | 1}})) return degree;
    }
  }
}

TEST(BerlekampMassey, AgreesWithExhaustiveSearch) {
  for (std::uint64_t sequence = 0; sequence < 1024; ++sequence) {
    EXPECT_EQ(linear_complexity(Words{sequence}, 10), shortest_register_by_search(sequence, 10));
  }
}

TEST(BerlekampMassey, RecoversAnIrreducibleTrinomialOnEveryTarget) {
  std::mt19937_64 engine{1};
  Words sequence(30);
  for (std::size_t n = 0; n < 1900; ++n) {
    const std::uint64_t bit =
        n < 607 ? engine() & 1 : bit_at(sequence, n - 273) ^ bit_at(sequence, n - 607);
    sequence[n / 64] |= bit << (n % 64);
  }
  Words trinomial(10);
  for (const int power : {0, 273, 607}) trinomial[power / 64] |= std::uint64_t{1} << (power % 64);
  test::for_each_simd_target([&] {
    const LinearRecurrence found = berlekamp_massey(sequence, 1900);
    EXPECT_EQ(found.degree, 607U);
    EXPECT_EQ(found.connection, trinomial);
  });
}

TEST(BerlekampMassey, ItsRecurrenceGeneratesARandomSequence) {
  std::mt19937_64 engine{2};
  for (std::size_t length = 1; length < 700; length += 37) {
    Words sequence(11);
    std::ranges::generate(sequence, std::ref(engine));
    EXPECT_TRUE(obeys(sequence, length, berlekamp_massey(sequence, length))) << length;
  }
}

/// Independent rows in echelon form, hidden by random row operations.
Words matrix_of_rank(std::size_t rows, std::size_t row_words, std::size_t rank) {
  std::mt19937_64 engine{rank};
  Words matrix(rows * row_words);
  for (std::size_t i = 0; i < rank; ++i) {
    for (std::size_t j = i / 64; j < row_words; ++j) matrix[i * row_words + j] = engine();
    std::uint64_t& leading = matrix[i * row_words + i / 64];
    leading = (leading | 1) << (i % 64);
  }
  for (std::size_t step = 0; step < 20 * rows; ++step) {
    const std::size_t to = engine() % rows;
    const std::size_t from = (to + 1 + engine() % (rows - 1)) % rows;
    for (std::size_t j = 0; j < row_words; ++j) {
      matrix[to * row_words + j] ^= matrix[from * row_words + j];
    }
  }
  return matrix;
}

TEST(BinaryRank, FindsAPlantedRankOnEveryTarget) {
  test::for_each_simd_target([] {
    for (const std::size_t row_words : {1, 3, 4, 16}) {
      const std::size_t rows = 64 * row_words - 3;
      for (const std::size_t rank : {std::size_t{0}, rows / 2, rows - 1, rows}) {
        Words matrix = matrix_of_rank(rows, row_words, rank);
        EXPECT_EQ(binary_rank(matrix, row_words), rank);
      }
    }
  });
}

TEST(BinaryRank, IsNotChangedByEmptyOrRepeatedColumnsOrMoreRows) {
  constexpr std::size_t kRank = 200;
  const Words narrow = matrix_of_rank(700, 4, kRank);
  Words wide(700 * 16);
  for (std::size_t i = 0; i < narrow.size(); ++i) {
    wide[4 * i + 1] = narrow[i] & 0x5555'5555'5555'5555;
    wide[4 * i + 2] = wide[4 * i + 3] = narrow[i];
  }
  test::for_each_simd_target([&] {
    Words matrix = wide;
    EXPECT_EQ(binary_rank(matrix, 16), kRank);
  });
}

TEST(BinaryRank, LawCountsAllThreeByFourMatrices) {
  std::vector<int> counts(4);
  for (std::uint64_t bits = 0; bits < 4096; ++bits) {
    Words matrix{bits & 15, bits >> 4 & 15, bits >> 8};
    ++counts[binary_rank(matrix)];
  }
  for (std::size_t rank = 0; rank <= 3; ++rank) {
    EXPECT_NEAR(4096 * std::exp(log_rank_probability(3, 4, rank)), counts[rank], 1e-9);
  }
}

std::vector<VariableSet> lopsided_by_enumeration(const std::vector<Observations>& variables,
                                                 int size, Excess excess) {
  std::vector<VariableSet> sets;
  for (unsigned members = 1; members < 1U << variables.size(); members += 2) {
    if (std::popcount(members) != size) continue;
    VariableSet set;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      if ((members >> i & 1) != 0) set.push_back(i);
    }
    std::array<int, 2> ones{};
    for (std::size_t word = 0; word < 8; ++word) {
      std::uint64_t sum = 0;
      for (const std::size_t i : set) sum ^= variables[i][word];
      ones[word / 4] += std::popcount(sum);
    }
    if (std::abs(ones[0] + ones[1] - 256) >= excess.whole &&
        std::abs(ones[0] - 128) >= excess.first_half)
      sets.push_back(set);
  }
  std::ranges::sort(sets);
  return sets;
}

TEST(LopsidedParities, AgreeWithEnumerationOnEveryTarget) {
  std::mt19937_64 engine{1};
  std::vector<Observations> variables(15);
  for (Observations& variable : variables) std::ranges::generate(variable, std::ref(engine));
  for (int size = 3; size <= 6; ++size) {
    const auto expected = lopsided_by_enumeration(variables, size, {15, 6});
    ASSERT_GT(expected.size(), 5U);
    test::for_each_simd_target([&] {
      EXPECT_EQ(lopsided_parities(variables, size, {15, 6}, 10'000), expected);
      EXPECT_EQ(lopsided_parities(variables, size, {15, 6}, 5),
                std::vector(expected.begin(), expected.begin() + 5));
    });
  }
}

TEST(LopsidedParities, FindAPlantedSetAmongManyVariablesAndStopOnConstants) {
  const std::vector<VariableSet> planted{
      {0, 1, 2},       {0, 257, 599},       {0, 598, 599},        {0, 1, 23, 39},
      {0, 37, 38, 39}, {0, 22, 23, 24, 39}, {0, 1, 2, 3, 38, 39}, {0, 35, 36, 37, 38, 39}};
  std::mt19937_64 engine{2};
  for (const VariableSet& set : planted) {
    std::vector<Observations> variables(set.size() == 3 ? 600 : 40);
    for (Observations& variable : variables) std::ranges::generate(variable, std::ref(engine));
    // The XOR is all zeros or all ones, the counts at which a byte wraps round.
    variables[0].fill(set[1] % 2 == 0 ? 0 : ~std::uint64_t{0});
    for (const std::size_t i : std::span{set}.subspan(1)) {
      for (std::size_t w = 0; w < 8; ++w) variables[0][w] ^= variables[i][w];
    }
    test::for_each_simd_target([&] {
      EXPECT_EQ(lopsided_parities(variables, set.size(), {100, 20}, 10), std::vector(1, set));
    });
  }
  EXPECT_EQ(lopsided_parities(std::vector<Observations>(700), 4, {47, 20}, 2),
            (std::vector<VariableSet>{{0, 1, 2, 3}, {0, 1, 2, 4}}));
}

}  // namespace
}  // namespace rngscope
