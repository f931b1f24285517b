#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "rngscope/generators/source.hpp"

namespace rngscope::matching {

/// `first`, and then in increasing order the seeds of `accepted` at which ports go wrong: 0, those
/// next to 2^31, 2^32, 2^53, 2^63 and 2^64, and some with every width.
[[nodiscard]] std::vector<std::uint64_t> awkward_seeds(std::uint64_t first, Range accepted);

/// Which of the seeds differ, and what they have in common.
[[nodiscard]] std::string differing_seeds_text(std::span<const std::uint64_t> tried,
                                               std::span<const std::uint64_t> differing);

}  // namespace rngscope::matching
