#pragma once

#include "rngscope/generators/inputs/tables/stream_table.hpp"
#include "rngscope/tests_stat/statistic.hpp"

namespace rngscope::seeding {

/// Columns that start or end inside another, and go on with it to the end of either.
///
/// Null law: r given values of independent columns agree with probability at most q^r, where q is
/// the largest chance of a column that two values, or two of its steps, are equal.
[[nodiscard]] Statistic column_overlap(const StreamTable& table);

}  // namespace rngscope::seeding
