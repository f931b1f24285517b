#pragma once

#include <cstdint>
#include <span>

namespace rngscope::testu01 {

/// Cuts the first 2^k bits that pack_bits() gave into phrases, each the shortest that is new, and
/// counts them. As in TestU01, an unfinished last one counts if a longer phrase starts with it.
[[nodiscard]] std::uint64_t count_phrases(std::span<const std::uint64_t> packed, int k);

}  // namespace rngscope::testu01
