#pragma once

#include <cstdint>
#include <span>

#include "rngscope/tests_stat/block.hpp"

namespace rngscope {

/// Lists, in order, the words of the block whose bits under `mask` are all 0, and says how many
/// they are. `places` has room for one more than all of its words. Fastest if they are rare.
[[nodiscard]] std::size_t list_clear_words(const Block& block, std::uint64_t mask,
                                           std::span<std::uint32_t> places);

}  // namespace rngscope
