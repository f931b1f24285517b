#pragma once

#include <cstdint>
#include <span>

/// The loops that make words of a source's values. One thread runs them while the others wait for
/// its words, so they are vectorised.
namespace rngscope::testu01 {

/// The high half of (x - min) 2^lift, modulo 2^64.
void take_halves(std::span<const std::uint64_t> values, std::uint64_t min, int lift,
                 std::uint32_t* words);

/// Reverses each word, and then moves it up by `lift` bits.
void reverse_words(std::span<std::uint32_t> words, int lift);

}  // namespace rngscope::testu01
