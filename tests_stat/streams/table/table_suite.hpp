#pragma once

#include <vector>

#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"
#include "rngscope/generators/inputs/tables/stream_table.hpp"
#include "rngscope/tests_stat/driver/selection.hpp"

namespace rngscope {

/// Tests the columns of a table for overlap and dependence. They need not be uniform.
/// Fills every field of the report but `source` and `command`.
[[nodiscard]] Report run_table_tests(const StreamTable& table, const RunOptions& options);
[[nodiscard]] std::vector<TestLabel> table_test_labels();

}  // namespace rngscope
