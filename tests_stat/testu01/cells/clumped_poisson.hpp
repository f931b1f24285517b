#pragma once

#include <cstdint>

#include "rngscope/analysis/probability/tails.hpp"

namespace rngscope::testu01 {

/// The Polya-Aeppli law: events come in a Poisson number of clumps, and each event is followed by
/// another of its clump with probability `extension`. `mean` is that of the events.
[[nodiscard]] Tails clumped_poisson_tails(std::uint64_t count, double mean, double extension);

}  // namespace rngscope::testu01
