#include "rngscope/tests_stat/testu01/bits/periods_in_strings.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "rngscope/tests_stat/testu01/bits/bit_kernels.hpp"
#include "rngscope/tests_stat/testu01/bits/bit_restrictions.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"

namespace rngscope::testu01 {
namespace {

/// Strings up to this long are counted as they are, and their borders found afterwards.
constexpr int kLongestTabledString = 15;
/// Nearly all border masks are below this.
constexpr std::uint32_t kCommonBorderMasks = 1 << 12;

/// What having some borders forces on a string. A border of b bits is a period of s - b.
struct ForcedByBorders {
  std::uint32_t borders = 0;
  int free_bits = 0;
};

ForcedByBorders forced_by(std::uint32_t borders, int s) {
  // Places that must hold the same bit get the same label: the first of them.
  std::vector<int> labels(s);
  std::iota(labels.begin(), labels.end(), 0);
  ForcedByBorders forced{.free_bits = s};
  for (int border = 1; border < s; ++border) {
    if ((borders >> border & 1) == 0) continue;
    for (int i = 0; i < border; ++i) {
      const auto [kept, dropped] = std::minmax({labels[i], labels[s - border + i]});
      if (kept == dropped) continue;
      std::ranges::replace(labels, dropped, kept);
      --forced.free_bits;
    }
  }
  for (int border = 1; border < s; ++border) {
    if (std::equal(labels.end() - border, labels.end(), labels.begin()))
      forced.borders |= 1U << border;
  }
  return forced;
}

/// Border masks in rising order, which is TestU01's order of classes, and their probabilities.
struct BorderLaw {
  std::vector<std::uint32_t> masks;
  std::vector<double> probabilities;

  explicit BorderLaw(int s) {
    // First the chance of at least these borders, for every set of them that forces no other.
    std::map<std::uint32_t, double> at_least{{0, 1}};
    // What is inserted has a larger mask, so the loop comes to it.
    for (auto known = at_least.begin(); known != at_least.end(); ++known) {
      for (int border = 1; border < s; ++border) {
        const auto [borders, free_bits] = forced_by(known->first | 1U << border, s);
        at_least.emplace(borders, std::ldexp(1.0, free_bits - s));
      }
    }
    for (const auto& [mask, probability] : at_least) {
      masks.push_back(mask);
      probabilities.push_back(probability);
    }
    for (std::size_t i = masks.size(); i-- > 0;) {
      for (std::size_t more = i + 1; more < masks.size(); ++more) {
        if ((masks[more] & masks[i]) == masks[i]) probabilities[i] -= probabilities[more];
      }
    }
  }

  [[nodiscard]] std::size_t class_of(std::uint32_t mask) const {
    return std::ranges::lower_bound(masks, mask) - masks.begin();
  }
};

std::vector<std::uint64_t> count_short_strings(WordStream& stream, const PeriodsInStrings& test,
                                               const BorderLaw& law) {
  std::vector<std::uint32_t> strings(std::size_t{1} << test.s);
  std::iota(strings.begin(), strings.end(), 0);
  const std::vector<std::uint64_t> seen = count_classes(
      stream, {test.n}, strings.size(), [&](const Chunk& chunk, std::span<std::uint64_t> own) {
        const int shift = 32 - test.r - test.s;
        const std::size_t mask = own.size() - 1;
        for (const std::uint32_t word : chunk.words) ++own[word >> shift & mask];
      });
  const std::vector<std::uint32_t> masks = border_masks(strings, 32 - test.s, test.s);
  std::vector<std::uint64_t> counts(law.masks.size());
  for (const std::uint32_t string : strings) counts[law.class_of(masks[string])] += seen[string];
  return counts;
}

std::vector<std::uint64_t> count_long_strings(WordStream& stream, const PeriodsInStrings& test,
                                              const BorderLaw& law) {
  std::vector<std::uint16_t> common(kCommonBorderMasks);
  for (std::uint32_t mask = 0; mask < kCommonBorderMasks; ++mask) {
    common[mask] = static_cast<std::uint16_t>(law.class_of(mask));
  }
  return count_classes(
      stream, {test.n}, law.masks.size(), [&](const Chunk& chunk, std::span<std::uint64_t> own) {
        for (const std::uint32_t mask : border_masks(chunk.words, test.r, test.s)) {
          ++own[mask < kCommonBorderMasks ? common[mask] : law.class_of(mask)];
        }
      });
}

}  // namespace

double PeriodsInStrings::words() const { return static_cast<double>(replications * n); }

void PeriodsInStrings::check() const {
  require_bits_of_a_word("PeriodsInStrings", r, s, replications);
  require(s >= 2 && r + s <= 31, "PeriodsInStrings", "s >= 2 and r + s <= 31");
  require(n >= 200, "PeriodsInStrings", "n >= 200");
}

Measurements PeriodsInStrings::run(WordStream& stream) const {
  check();
  const BorderLaw law{s};
  const auto count = s <= kLongestTabledString ? count_short_strings : count_long_strings;
  return {sum_of(replicate(
      replications, [&] { return fit_classes(count(stream, *this, law), law.probabilities); }))};
}

}  // namespace rngscope::testu01
