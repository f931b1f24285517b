#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"
#include "rngscope/tests_stat/runner/test_row.hpp"

namespace rngscope {

/// Opens the good source of one run; called from several threads.
using RunSource = std::function<std::unique_ptr<Source>(std::uint64_t run)>;

/// Tests the tests: computes every statistic on `runs` sources, of `options.max_bytes` each
/// (4 MiB by default), and judges its p-values. Each statistic gets three results:
///
/// - uniform: a G-test over classes that narrow towards both ends. A discrete statistic is spread
///   at random over its own probability mass, which makes a correct one exactly uniform.
/// - tail: the p-values at or below 0.01, which must not be too many.
/// - smallest: the smallest p-value, allowing for the number of runs.
[[nodiscard]] Report calibrate(std::span<const TestRow> rows, const RunSource& open,
                               std::uint64_t runs, const RunOptions& options);

}  // namespace rngscope
