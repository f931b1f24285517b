#include "rngscope/generators/inputs/value_extent.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <cmath>

namespace rngscope {
namespace {

constexpr std::uint64_t kFewestTelling = 64;
constexpr std::uint64_t kFewestTurns = 8;
constexpr double kLogChance = -20;
/// Uniform values stay so many mean spacings away from an end with probability e^-12.
constexpr double kSpacingsToAnEnd = 12;

constexpr auto kUsualRanges = std::to_array<Interval>({{0, 1},
                                                       {1, 2},
                                                       {0, 3},
                                                       {1, 6},
                                                       {0, 9},
                                                       {1, 10},
                                                       {0, 15},
                                                       {1, 20},
                                                       {0, 36},
                                                       {0, 51},
                                                       {1, 52},
                                                       {0, 99},
                                                       {1, 100}});

/// The roundest number from `low` to `high`, both positive: a power of two or of ten, or else one
/// or two digits and then zeros.
std::optional<Int128> round_number_in(Int128 low, Int128 high) {
  for (const int base : {2, 10}) {
    for (Int128 power = 1; power <= high; power *= base) {
      if (power >= low) return power;
    }
  }
  for (const int most : {10, 100}) {
    for (Int128 unit = 10; unit <= high; unit *= 10) {
      const Int128 digits = (low + unit - 1) / unit;
      if (digits < most && digits * unit <= high) return digits * unit;
    }
  }
  return std::nullopt;
}

std::optional<Interval> round_range(const Interval& seen, Int128 slack) {
  if (seen.max < 1) return std::nullopt;
  const auto end = round_number_in(seen.max, seen.max + slack + 1);
  if (!end) return std::nullopt;
  // A round end is left out, as in rand() % 1000, unless it was seen.
  const Int128 max = *end == seen.max ? *end : *end - 1;
  if (seen.min >= 0 && seen.min <= slack + 1) return Interval{max == *end && seen.min > 0, max};
  const auto start = seen.min < 0 ? round_number_in(-seen.min, slack - seen.min)
                                  : round_number_in(seen.min - slack, seen.min);
  if (!start) return std::nullopt;
  return Interval{seen.min < 0 ? -*start : *start, max};
}

}  // namespace

std::string Interval::text() const { return fmt::format("{}..{}", min, max); }

std::string Interval::flag() const {
  return is_bits() ? fmt::format("--bits {}", std::bit_width(static_cast<std::uint64_t>(max)))
                   : "--range " + text();
}

bool ValueExtent::is_lively() const {
  return count >= kFewestTelling && falls >= kFewestTurns && falls + kFewestTurns < count;
}

bool ValueExtent::contradicts(const Interval& range) const {
  if (!is_lively() || !range.holds(seen)) return false;
  const auto n = static_cast<double>(count);
  const double missed =
      static_cast<double>(range.max - seen.max + seen.min - range.min) / range.size();
  // A remainder that leaves a share of a word unused moves the mean by less than that share.
  const auto summed = static_cast<double>(std::min(count, kMostSummed));
  const double mean = sum / summed;
  const double deviation = std::sqrt(std::max(0.0, sum_of_squares / summed - mean * mean));
  const double middle = static_cast<double>(seen.min + seen.max - 2 * origin) / 2;
  const double unevenness =
      std::max(std::abs(mean - middle), std::abs(deviation - seen.size() / std::sqrt(12.0)));
  if (unevenness / seen.size() > missed + 2 / std::sqrt(summed)) return false;
  // The chance that n uniform values span no more than the rest.
  return (n - 1) * std::log1p(-std::min(missed, 0.99)) + std::log1p((n - 1) * missed) < kLogChance;
}

bool ValueExtent::is_signs() const { return is_lively() && seen == Interval{-1, 1} && !has_zero; }

bool ValueExtent::spans_usual_range() const {
  return is_lively() && std::ranges::count(kUsualRanges, seen) > 0;
}

std::optional<Interval> ValueExtent::likely_range(bool are_all) const {
  const auto slack =
      static_cast<Int128>(kSpacingsToAnEnd * seen.size() / static_cast<double>(count));
  if (slack == 0 || spans_usual_range()) return seen;
  if (const auto round = round_range(seen, slack); round && round->max - round->min <= ~0ULL)
    return round;
  return are_all ? std::optional{seen} : std::nullopt;
}

}  // namespace rngscope
