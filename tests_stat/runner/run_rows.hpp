#pragma once

#include <span>
#include <string>
#include <vector>

#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"
#include "rngscope/tests_stat/runner/test_row.hpp"

namespace rngscope {

/// The rows that `names` picks: each is a test, a family, or the start of test names up to a '-'.
/// No names pick every row. Throws Error, suggesting the nearest, if a name picks none.
[[nodiscard]] std::vector<TestRow> select_rows(std::vector<TestRow> rows,
                                               std::span<const std::string> names);

/// Runs the rows on the source, judging them at each doubling of the input until one fails, the
/// input ends, or `options.max_bytes` (by default `default_bytes`) have been read.
[[nodiscard]] Report run_rows(Source& source, std::span<const TestRow> rows,
                              const RunOptions& options, std::uint64_t default_bytes);

}  // namespace rngscope
