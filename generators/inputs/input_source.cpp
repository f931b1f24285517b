#include "rngscope/generators/inputs/input_source.hpp"

#include <fmt/core.h>

#include <bit>

#include "rngscope/generators/partial_read.hpp"

namespace rngscope {
namespace {

/// Uniform values all miss the top half of their range with probability 2^-count.
constexpr std::size_t kTellingCount = 64;

}  // namespace

void InputSource::set_range(const std::optional<Range>& declared, Range assumed) {
  range_ = declared.value_or(assumed);
  assumed_ = !declared;
  if (range_ == assumed) return;
  reading_ += range_.min == 0 && range_.is_power_of_two()
                  ? fmt::format(", declared to hold {} bits", range_.bits())
                  : fmt::format(", declared to lie in {}..{}", range_.min, range_.max);
}

std::vector<std::string> InputSource::notes() const {
  std::vector<std::string> notes = notes_;
  if (watched_ < kTellingCount || seen_.min == seen_.max) return notes;
  const Range used = Range::of_bits(static_cast<int>(std::bit_width(seen_.max)));
  // The share of `used` that the values miss; by chance it is about 2 / watched_.
  const double missed =
      1 - static_cast<double>(seen_.max - seen_.min) / static_cast<double>(used.max);
  if (missed * static_cast<double>(watched_) > 40) {
    notes.push_back(fmt::format(
        "The first {0} values all lie in {1}..{2}, but were tested as {3}-bit words; if their "
        "range is narrower, declare it, as in --range {1}..{2}.",
        watched_, seen_.min, seen_.max, range_.bits()));
  } else if (used.bits() < range_.bits()) {
    notes.push_back(fmt::format(
        "The values use only {0} of their {1} bits; if that is by design, add --bits {0}.",
        used.bits(), range_.bits()));
  }
  return notes;
}

Remainder InputSource::remainder() {
  constexpr std::uint64_t kMostCounted = std::uint64_t{1} << 22;
  if (stamp_.empty()) return {.untold = true};
  Remainder rest{.at_least = true};
  std::vector<std::uint64_t> values(kWatched);
  try {
    while (rest.at_least && rest.values < kMostCounted) {
      const std::size_t got = fill(values);
      rest = {rest.values + got, got == values.size()};
    }
  } catch (const Error& error) {
    rest.values += PartialRead::filled_before(error);
  }
  return rest;
}

int usual_word_bits(int bits, std::size_t count) {
  if (count >= kTellingCount) {
    for (const int narrow : {1, 8, 16}) {
      if (bits <= narrow) return narrow;
    }
  }
  return bits <= 32 ? 32 : 64;
}

}  // namespace rngscope
