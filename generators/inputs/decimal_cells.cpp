#include "rngscope/generators/inputs/decimal_cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace rngscope {
namespace {

constexpr double kMostCountedCells = 1 << 17;
constexpr double kAdoptingLogRatio = 10;
/// The true origin falls this low with probability e^-15, by Ville's inequality.
constexpr double kRefutingLogRatio = -15;

/// The number of steps from 0 that are below `steps`, or also at it.
double steps_below(double steps, bool is_included) {
  const auto whole = static_cast<double>(static_cast<std::int64_t>(steps));
  return steps < 0 ? 0 : whole + (whole < steps || is_included ? 1 : 0);
}

}  // namespace

double DecimalCells::Origin::below(double digits, double scale) const {
  if (digits <= 0) return 0;
  if (digits > scale) return 1;
  // The edge is kept as a fraction, so that a tie is exact.
  double numerator = digits - 0.5;
  double denominator = scale;
  bool is_included = !ties_go_up && static_cast<std::int64_t>(digits) % 2 == 1;
  if (precision > 0) {
    constexpr std::uint64_t kExponentBits = 0x7ff0000000000000;
    const auto binade =
        std::bit_cast<double>(std::bit_cast<std::uint64_t>(numerator / scale) & kExponentBits);
    denominator = static_cast<double>(1 << (precision - 1)) / binade;
    numerator = steps_below(numerator * denominator / scale, is_included) - (is_cut ? 0 : 0.5);
    is_included = false;
  }
  if (count == 0) return numerator / denominator;
  return std::min(steps_below(numerator * divisor / denominator - offset, is_included) / count,
                  1.0);
}

double DecimalCells::Origin::step() const {
  return count > 0 && (precision == 0 || count < 0x1p24) ? 1 / count : std::ldexp(1.0, -precision);
}

std::vector<DecimalCells::Origin> DecimalCells::usual_origins() {
  constexpr int kMostBits = 36;
  std::vector<Origin> origins;
  for (const bool ties_go_up : {false, true}) {
    for (int bits = 2; bits <= kMostBits; ++bits) {
      const double count = std::ldexp(1.0, bits);
      origins.push_back({count, count, 0, 0, false, ties_go_up});
      origins.push_back({count, count, 0.5, 0, false, ties_go_up});
      if (ties_go_up) continue;
      origins.push_back({count, count - 1});
      if (bits < 24) origins.push_back({count, count - 1, 0, 24});
    }
    for (const int precision : {24, 11, 8}) {
      for (const bool is_cut : {false, true})
        origins.push_back({0, 0, 0, precision, is_cut, ties_go_up});
    }
  }
  return origins;
}

DecimalCells::DecimalCells(int places, bool is_significant)
    : scale_{std::pow(10.0, places)}, is_significant_{is_significant} {
  // The pattern of the cells repeats with a power of 5, to which the stride must be prime.
  stride_ = static_cast<std::uint64_t>(std::ceil(scale_ / kMostCountedCells));
  while (stride_ % 2 == 0 || stride_ % 5 == 0) ++stride_;
  counts_.resize(static_cast<std::uint64_t>(scale_) / stride_ + 1);
}

void DecimalCells::observe(std::span<const double> values) {
  const double per_stride = 1 / static_cast<double>(stride_);
  for (const double x : values) {
    if (const bool is_unit = x >= 0 && x <= 1; !is_unit) continue;
    const auto cell = static_cast<std::int64_t>(x * scale_ + 0.5);  // NOLINT(*-incorrect-roundings)
    const auto index = static_cast<std::int64_t>((static_cast<double>(cell) + 0.5) * per_stride);
    counts_[index] += index * static_cast<std::int64_t>(stride_) == cell ? 1 : 0;
  }
  observed_ += values.size();
  if (observed_ < next_look_) return;
  next_look_ = 2 * observed_;
  choose();
}

/// Of Poisson counts, in the cells from 0.1 up, which every notation writes alike.
double DecimalCells::log_likelihood_ratio(const Origin& origin) const {
  const double mean = static_cast<double>(observed_) / scale_;
  double sum = 0;
  double known_weight = 1;
  double known_log = 0;
  for (std::size_t i = counts_.size() - 1; 10 * i > counts_.size(); --i) {
    const auto cell = static_cast<double>(i * stride_);
    if (cell >= scale_) continue;
    const double weight = (origin.below(cell + 1, scale_) - origin.below(cell, scale_)) * scale_;
    sum -= mean * (weight - 1);
    if (counts_[i] == 0) continue;
    if (weight != known_weight) known_log = std::log(known_weight = weight);
    sum += static_cast<double>(counts_[i]) * known_log;
    if (sum < kRefutingLogRatio) break;
  }
  return sum;
}

void DecimalCells::choose() {
  const double counted = static_cast<double>(observed_) / static_cast<double>(stride_);
  double best = kAdoptingLogRatio;
  adopted_.reset();
  std::erase_if(origins_, [&](const Origin& origin) {
    // With r values to a cell, each count adds at most about 1 / 8r^2 to the ratio.
    const double cells_each = origin.step() * scale_;
    if (counted * cells_each * cells_each / 8 < kAdoptingLogRatio) return false;
    const double ratio = log_likelihood_ratio(origin);
    if (ratio > best) {
      best = ratio;
      adopted_ = origin;
    }
    return ratio < kRefutingLogRatio;
  });
}

double DecimalCells::place(double x, double fraction) const {
  double scale = scale_;
  const double least = scale_ / 10;
  while (is_significant_ && x > 0 && x * scale < least - 0.25 && scale < 1e15) scale *= 10;
  const auto digits = static_cast<double>(std::llround(x * scale));
  const Origin origin = adopted_.value_or(Origin{});
  // Just below a power of ten, the cells are finer.
  const bool starts_decade = is_significant_ && (digits == least || digits == scale_) && x < 1;
  const double low =
      starts_decade ? origin.below(10 * digits, 10 * scale) : origin.below(digits, scale);
  const double high = is_significant_ && x == 0 ? 0 : origin.below(digits + 1, scale);
  return low + fraction * (high - low);
}

std::optional<std::string> DecimalCells::note() const {
  if (!adopted_) return std::nullopt;
  const char* const floats = adopted_->precision == 24   ? "single-precision floats"
                             : adopted_->precision == 11 ? "half-precision floats"
                                                         : "bfloat16 floats";
  return fmt::format(
      "The last decimals are as uneven as those of {} are; that was allowed for.",
      adopted_->count > 0 ? fmt::format("{}-bit values", std::ilogb(adopted_->count)) : floats);
}

}  // namespace rngscope
