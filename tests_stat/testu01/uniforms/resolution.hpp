#pragma once

#include <cstdint>
#include <string_view>

/// Restrictions that keep a test's law true for any source of 30 bits or more.
namespace rngscope::testu01 {

inline constexpr int kLeastSourceBits = 30;

/// d is a power of two from 2 to `most`, and the first 30 bits decide an integer below it.
void require_exact_integers(std::string_view test, int r, std::uint32_t d, std::uint32_t most);

/// The first 30 bits decide whether a value lies in [alpha, beta), which is not all of [0, 1).
void require_exact_interval(std::string_view test, int r, double alpha, double beta);

/// For a law of continuous uniforms. Values on a grid are half a step low on average, and the sum
/// of `words` of them may be off by no more than a tenth of its standard deviation.
void require_fine_grid(std::string_view test, int r, double words);

}  // namespace rngscope::testu01
