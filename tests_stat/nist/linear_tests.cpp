#include <algorithm>
#include <array>
#include <cmath>

#include "rngscope/analysis/gf2/berlekamp_massey.hpp"
#include "rngscope/analysis/gf2/rank.hpp"
#include "rngscope/tests_stat/nist/nist_tests.hpp"

namespace rngscope::nist {

Outcomes rank(const Sequence& bits) {
  constexpr std::size_t kSide = 32;
  if (bits.size() < kSide * kSide) return {{.lacking = needs_bits(kSide * kSide, bits)}};
  std::array<std::uint64_t, 3> by_deficiency{};
  std::array<std::uint64_t, kSide> matrix{};
  for (std::size_t first = 0; first + kSide * kSide <= bits.size(); first += kSide * kSide) {
    bits.poll(first, kSide * kSide);
    for (std::size_t row = 0; row < kSide; ++row)
      matrix[row] = bits.window(first + row * kSide) & low_mask(kSide);
    ++by_deficiency[std::min<std::size_t>(kSide - binary_rank(matrix), 2)];
  }
  const double full = std::exp(log_rank_probability(kSide, kSide, kSide));
  const double one_short = std::exp(log_rank_probability(kSide, kSide, kSide - 1));
  const std::array law{full, one_short, 1 - full - one_short};
  return {classes(by_deficiency, law, law)};
}

Outcomes linear_complexity(const Sequence& bits) {
  constexpr std::size_t kBlockBits = 500;
  constexpr std::size_t kFirstClass = kBlockBits / 2 - 3;
  /// The reference program has 0.01047 for 1/96 = 0.010417.
  constexpr std::array kPublished{0.01047, 0.03125, 0.125, 0.5, 0.25, 0.0625, 0.020833};
  constexpr std::array kExact{1.0 / 96, 1.0 / 32, 1.0 / 8, 1.0 / 2, 1.0 / 4, 1.0 / 16, 1.0 / 48};
  if (bits.size() < kBlockBits) return {{.lacking = needs_bits(kBlockBits, bits)}};
  std::array<std::uint64_t, kExact.size()> counts{};
  std::array<std::uint64_t, (kBlockBits + 63) / 64> block{};
  for (std::size_t first = 0; first + kBlockBits <= bits.size(); first += kBlockBits) {
    bits.poll(first, kBlockBits);
    for (std::size_t i = 0; i < block.size(); ++i) block[i] = bits.window(first + 64 * i);
    const std::size_t complexity = rngscope::linear_complexity(block, kBlockBits);
    ++counts[std::clamp(complexity, kFirstClass, kFirstClass + counts.size() - 1) - kFirstClass];
  }
  return {classes(counts, kPublished, kExact)};
}

}  // namespace rngscope::nist
