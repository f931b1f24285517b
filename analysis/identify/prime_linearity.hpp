#pragma once

#include <optional>

#include "rngscope/analysis/identify/outputs.hpp"
#include "rngscope/core/results/structure.hpp"

namespace rngscope {

/// If the range is that of residues modulo a prime, looks for a linear recurrence over that field,
/// by Berlekamp-Massey. The cost is quadratic in the outputs, and orders up to half of them show.
[[nodiscard]] std::optional<Structure> find_prime_recurrence(const Outputs& outputs);

}  // namespace rngscope
