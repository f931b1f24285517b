#pragma once

#include <cstdint>
#include <vector>

namespace rngscope {

/// LLL in doubles, in place, for square bases with entries below 2^30: about four times faster
/// than fplll's fastest method. It is heuristic, so callers must check the vectors it gives.
void lll_reduce_small(std::vector<std::vector<std::int64_t>>& basis);

}  // namespace rngscope
