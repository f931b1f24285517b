#include "rngscope/tests_stat/fit/rows/deck_kernels.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

#include "support/simd_targets.hpp"

namespace rngscope::rows {
namespace {

using Items = std::vector<std::uint32_t>;

void expect_counts_by_definition(Items deck) {
  Items inverse(deck.size());
  for (std::uint32_t i = 0; i < deck.size(); ++i) inverse[deck[i]] = i;
  DeckCounts plain;
  std::vector<bool> seen(deck.size());
  for (std::uint32_t i = 0; i < deck.size(); ++i) {
    plain.fixed_points += deck[i] == i;
    plain.cycles += !seen[i];
    for (std::uint32_t j = i; !seen[j]; j = deck[j]) seen[j] = true;
    if (i == 0) continue;
    plain.rises += deck[i] > deck[i - 1];
    plain.inverse_rises += inverse[i] > inverse[i - 1];
    plain.successions += deck[i] == deck[i - 1] + 1;
  }
  EXPECT_THAT(count_in_deck(deck, inverse),
              testing::FieldsAre(plain.rises, plain.inverse_rises, plain.successions,
                                 plain.fixed_points, plain.cycles))
      << deck.size();
}

TEST(DeckKernels, CountAsTheDefinitionsDoOnEveryTarget) {
  test::for_each_simd_target([] {
    std::mt19937 random{1};
    for (std::size_t n = 2; n <= 70; ++n) {
      Items deck(n);
      std::iota(deck.begin(), deck.end(), 0);
      expect_counts_by_definition(deck);
      std::ranges::rotate(deck, deck.begin() + 1);
      expect_counts_by_definition(deck);
      for (int i = 0; i < 20; ++i) {
        std::ranges::shuffle(deck, random);
        expect_counts_by_definition(deck);
      }
    }
  });
}

}  // namespace
}  // namespace rngscope::rows
