#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include "rngscope/analysis/probability/tails.hpp"
#include "rngscope/tests_stat/nist/nist_tests.hpp"

namespace rngscope::nist {
namespace {

std::uint64_t count_ones(const Sequence& bits, std::size_t first, std::size_t length) {
  std::uint64_t ones = 0;
  bits.for_each_piece(first, length, 64, [&](std::uint64_t piece, int count) {
    ones += static_cast<std::uint64_t>(std::popcount(piece & low_mask(count)));
  });
  return ones;
}

int longest_ones(const Sequence& bits, std::size_t first, std::size_t length) {
  int longest = 0;
  int open = 0;
  bits.for_each_piece(first, length, 64, [&](std::uint64_t piece, int count) {
    piece &= low_mask(count);
    const int leading = std::countr_one(piece);
    longest = std::max(longest, open + leading);
    open = leading == count ? open + count : std::countl_one(piece << (64 - count));
    int inside = 0;
    for (; piece != 0; piece &= piece >> 1) ++inside;
    longest = std::max(longest, inside);
  });
  return longest;
}

/// P[no run of ones in `length` bits is longer than `most`].
double at_most_run(std::size_t length, std::size_t most) {
  // A first such run ends at bit i if a zero and most + 1 ones follow a stretch that has none.
  std::vector<double> none(length + 1, 1);
  const double run = std::ldexp(1.0, -static_cast<int>(most) - 1);
  for (std::size_t i = most + 1; i <= length; ++i) {
    none[i] = none[i - 1] - (i == most + 1 ? run : none[i - most - 2] * run / 2);
  }
  return none[length];
}

struct RunClasses {
  std::size_t min_sequence_bits;
  std::size_t block_bits;
  int first_class;  ///< Runs up to this long share the first class.
  std::vector<double> published;

  [[nodiscard]] std::vector<double> exact() const {
    std::vector<double> law(published.size(), 1);
    for (std::size_t i = 0; i + 1 < law.size(); ++i) {
      law[i] = at_most_run(block_bits, static_cast<std::size_t>(first_class) + i);
    }
    std::adjacent_difference(law.begin(), law.end(), law.begin());
    return law;
  }
};

}  // namespace

Outcomes frequency(const Sequence& bits) {
  const std::uint64_t ones = count_ones(bits, 0, bits.size());
  const auto n = static_cast<double>(bits.size());
  const double excess = 2 * static_cast<double>(ones) - n;
  return {{excess, std::erfc(std::abs(excess) / std::sqrt(2 * n)),
           binomial_tails(ones, bits.size(), 0.5).log_two_sided()}};
}

Outcomes block_frequency(const Sequence& bits) {
  constexpr std::size_t kBlockBits = 128;
  /// With fewer blocks the sum is too discrete for its lower tail to be judged.
  constexpr std::size_t kBlocksForBothTails = 256;
  const std::size_t blocks = bits.size() / kBlockBits;
  if (blocks == 0) return {{.lacking = needs_bits(kBlockBits, bits)}};
  double sum = 0;
  for (std::size_t block = 0; block < blocks; ++block) {
    const double excess =
        2 * static_cast<double>(count_ones(bits, block * kBlockBits, kBlockBits)) - kBlockBits;
    sum += excess * excess / kBlockBits;
  }
  const Tails tails = chi_square_tails(sum, static_cast<double>(blocks));
  return {{sum, std::exp(tails.log_upper),
           blocks >= kBlocksForBothTails ? tails.log_two_sided()
                                         : std::min(0.0, tails.log_upper + std::log(2))}};
}

Outcomes runs(const Sequence& bits) {
  std::uint64_t changes = 0;
  bits.for_each_piece(0, bits.size() - 1, 63, [&](std::uint64_t piece, int count) {
    changes += static_cast<std::uint64_t>(std::popcount((piece ^ piece >> 1) & low_mask(count)));
  });
  const auto n = static_cast<double>(bits.size());
  const double share = static_cast<double>(count_ones(bits, 0, bits.size())) / n;
  const double spread = 2 * share * (1 - share);
  const auto count = static_cast<double>(changes + 1);
  const bool balanced = std::abs(share - 0.5) <= 2 / std::sqrt(n);
  return {{count,
           balanced ? std::erfc(std::abs(count - n * spread) / (spread * std::sqrt(2 * n))) : 0,
           binomial_tails(changes, bits.size() - 1, 0.5).log_two_sided()}};
}

Outcomes longest_run(const Sequence& bits) {
  static const std::array<RunClasses, 3> kChoices{{
      {750'000, 10'000, 10, {0.0882, 0.2092, 0.2483, 0.1933, 0.1208, 0.0675, 0.0727}},
      {6272,
       128,
       4,
       {0.1174035788, 0.242955959, 0.249363483, 0.17517706, 0.102701071, 0.112398847}},
      {128, 8, 1, {0.21484375, 0.3671875, 0.23046875, 0.1875}},
  }};
  const auto* choice = std::ranges::find_if(kChoices, [&](const RunClasses& candidate) {
    return bits.size() >= candidate.min_sequence_bits;
  });
  if (choice == kChoices.end())
    return {{.lacking = needs_bits(kChoices.back().min_sequence_bits, bits)}};
  std::vector<std::uint64_t> counts(choice->published.size());
  for (std::size_t first = 0; first + choice->block_bits <= bits.size();
       first += choice->block_bits) {
    const int above =
        std::max(0, longest_ones(bits, first, choice->block_bits) - choice->first_class);
    ++counts[std::min(static_cast<std::size_t>(above), counts.size() - 1)];
  }
  return {classes(counts, choice->published, choice->exact())};
}

}  // namespace rngscope::nist
