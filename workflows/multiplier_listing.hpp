#pragma once

#include "rngscope/analysis/lattice/multiplier_search.hpp"
#include "rngscope/reports/listing.hpp"

namespace rngscope {

/// The outcome of a search, as sections and as JSON.
[[nodiscard]] Listing multiplier_listing(const MultiplierSearch& search,
                                         const MultiplierRanking& ranking);

}  // namespace rngscope
