#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace rngscope {

/// How far count_matches() may read beyond the text that it needs.
inline constexpr std::size_t kMatchSlack = 256;

/// Sets counts[s] to the number of places i at which pattern[i] == text[s + i]. Returns the last s
/// with the largest count; `counts` must not be empty.
std::size_t count_matches(std::span<const std::uint8_t> pattern, const std::uint8_t* text,
                          std::span<std::uint32_t> counts);

}  // namespace rngscope
