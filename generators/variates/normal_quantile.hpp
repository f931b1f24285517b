#pragma once

#include <span>

namespace rngscope {

/// The standard normal quantile of 0 < u < 1, to a relative error below 1e-15 (Wichura's AS 241).
[[nodiscard]] double normal_quantile(double u);

/// The same for a block, with SIMD. The results are the same on every instruction set, and within
/// a few units in the last place of the function above. The spans have one size and do not overlap.
void normal_quantiles(std::span<const double> uniforms, std::span<double> values);

/// -ln(1 - u) for a block, on the same terms.
void exponential_quantiles(std::span<const double> uniforms, std::span<double> values);

}  // namespace rngscope
