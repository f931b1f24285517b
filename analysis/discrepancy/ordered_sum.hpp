#pragma once

#include <cstdint>
#include <functional>

#include "rngscope/analysis/discrepancy/double_double.hpp"
#include "rngscope/core/stop.hpp"

namespace rngscope {

/// term(0) + ... + term(count - 1) on all cores, associated in a way that no thread count changes.
/// Terms are skipped once `stop` is requested.
[[nodiscard]] DoubleDouble ordered_sum(std::uint64_t count,
                                       const std::function<DoubleDouble(std::uint64_t)>& term,
                                       const Stop& stop);

}  // namespace rngscope
