#include "rngscope/tests_stat/fit/rounding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <limits>

namespace rngscope {
namespace {

constexpr double kJustBelow = 1 - 0x1p-40;

double power_of_ten(int exponent) {
  constexpr int kLimit = 400;
  static const auto kPowers = [] {
    std::array<double, 2 * kLimit + 1> powers{};
    for (int i = -kLimit; i <= kLimit; ++i) powers[i + kLimit] = std::pow(10.0, i);
    return powers;
  }();
  return kPowers[std::clamp(exponent, -kLimit, kLimit) + kLimit];
}

double nearest_single(double x) {
  return std::abs(x) <= std::numeric_limits<float>::max() ? static_cast<float>(x) : 0;
}

struct Digits {
  int significant = 0;
  int places = 0;
};

/// Of the shortest decimal that reads back as x, which is not 0.
template <class Real>
Digits shortest_decimal(Real x) {
  std::array<char, 32> text{};
  char* const end = std::to_chars(text.data(), text.data() + text.size(), std::abs(x),
                                  std::chars_format::scientific)
                        .ptr;
  const char* const mark = std::find(text.data(), end, 'e');
  int exponent = 0;
  std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
  const int significant = std::max(1, static_cast<int>(mark - text.data()) - 1);
  return {significant, significant - 1 - exponent};
}

}  // namespace

Rounding::Rounding(std::span<const double> values) {
  const auto tells_nothing = [](double x) { return x == 0 || !std::isfinite(x); };
  if (std::ranges::all_of(values, tells_nothing)) return;
  const bool stored_single = std::ranges::all_of(
      values, [&](double x) { return tells_nothing(x) || nearest_single(x) == x; });
  single_ = true;
  Decimal decimal{.places = std::numeric_limits<int>::min()};
  for (const double x : values) {
    if (tells_nothing(x)) continue;
    const Digits digits =
        stored_single ? shortest_decimal(static_cast<float>(x)) : shortest_decimal(x);
    decimal = {std::max(decimal.places, digits.places),
               std::max(decimal.digits, digits.significant)};
    const double printing_error = 0.5 * power_of_ten(-digits.places) + std::abs(x) * 0x1p-52;
    single_ = single_ && std::abs(x - nearest_single(x)) <= printing_error;
    const bool every_digit = stored_single ? decimal.digits >= 8 && decimal.places >= 10
                                           : decimal.digits >= 16 && !single_;
    if (every_digit) return;
  }
  decimal_ = decimal;
}

double Rounding::binary_step(double size) const {
  constexpr std::uint64_t kExponentBits = 0x7ff0000000000000;
  const auto binade = std::bit_cast<double>(std::bit_cast<std::uint64_t>(size) & kExponentBits);
  return single_ ? std::max(binade * 0x1p-23, 0x1p-149) : binade * 0x1p-52;
}

double Rounding::decimal_step(double size) const {
  if (!decimal_) return 0;
  if (size == 0) return power_of_ten(-decimal_->places);
  const auto exponent = static_cast<int>(std::floor(std::log10(size)));
  return power_of_ten(std::max(-decimal_->places, exponent + 1 - decimal_->digits));
}

double Rounding::stored(double x) const {
  const bool recoverable = single_ && decimal_ &&
                           std::abs(x) <= std::numeric_limits<float>::max() &&
                           decimal_step(std::abs(x)) < binary_step(std::abs(x));
  return recoverable ? nearest_single(x) : x;
}

RoundingCell Rounding::cell(double x) const {
  x = stored(x);
  // At a power of the base, the step towards zero is the shorter one. Half the step of a double
  // cannot be added to it, so a whole one is.
  const auto reach = [this](double size) {
    return std::max(decimal_step(size) / 2, binary_step(size) * (single_ ? 0.5 : 1));
  };
  const double inward = reach(std::abs(x) * kJustBelow);
  const double outward = reach(std::abs(x));
  return x < 0 ? RoundingCell{x - outward, x + inward} : RoundingCell{x - inward, x + outward};
}

bool Rounding::prints_up_to(double x) const {
  const double size = std::abs(x) * kJustBelow;
  return decimal_step(size) > binary_step(size);
}

std::string Rounding::description() const {
  const int digits_of_type = single_ ? 8 : 16;
  // With a fixed number of places, the digits are as many or more; with fixed digits, fewer.
  if (decimal_ && decimal_->places <= decimal_->digits && decimal_->places < digits_of_type) {
    return fmt::format("{} decimal place{}", decimal_->places, decimal_->places == 1 ? "" : "s");
  }
  if (decimal_ && decimal_->digits < digits_of_type) {
    return fmt::format("{} significant digits", decimal_->digits);
  }
  return single_ ? "single precision" : "double precision";
}

}  // namespace rngscope
