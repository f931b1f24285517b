#include "rngscope/workflows/grid_uniforms.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "rngscope/generators/inputs/resolution.hpp"
#include "rngscope/generators/partial_read.hpp"
#include "rngscope/tests_stat/fit/ties.hpp"

namespace rngscope {

GridUniforms::GridUniforms(RealReader& reals) : reals_{reals}, first_(4096) {
  try {
    first_.resize(reals_.fill(first_));
  } catch (const Error& error) {
    first_.resize(PartialRead::filled_before(error));
    failure_ = error;
  }
  if (first_.empty() || !std::ranges::all_of(first_, [](double x) { return x >= 0 && x <= 1; }))
    return;
  const Resolution grid = find_resolution(first_);
  const auto bits = static_cast<int>(std::bit_width(grid.max));
  if (!grid.is_exact || bits >= kLeastResolution || grid.scale != std::ldexp(1.0, bits)) return;
  double error = 0;
  for (const double x : first_)
    error = std::max(error, std::abs(x * grid.scale - std::round(x * grid.scale)));
  // Midpoints are not moved.
  if (error >= 0.4) return;
  bits_ = bits;
  printing_error_ = error;
}

void GridUniforms::undo_rounding(std::span<double> values) const {
  if (!bits_ || printing_error_ == 0) return;
  const double scale = std::ldexp(1.0, *bits_);
  for (double& x : values) {
    const double nearest = std::round(x * scale);
    if (std::abs(x * scale - nearest) <= 1.2 * printing_error_) x = nearest / scale;
  }
}

std::size_t GridUniforms::fill(std::span<double> values) {
  std::size_t count = std::min(values.size(), first_.size() - given_);
  std::ranges::copy(std::span{first_}.subspan(given_, count), values.begin());
  given_ += count;
  try {
    if (count < values.size() && failure_) throw Error{*failure_};
    if (count < values.size()) count += reals_.fill(values.subspan(count));
  } catch (const Error& error) {
    count += PartialRead::filled_before(error);
    undo_rounding(values.first(count));
    throw PartialRead{error, count};
  }
  undo_rounding(values.first(count));
  return count;
}

}  // namespace rngscope
