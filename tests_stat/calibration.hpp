#pragma once

#include <cstdint>
#include <functional>

#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"

namespace rngscope {

/// Runs some suite, with these options, on the good source of one run. Called from several threads.
using Trial = std::function<Report(std::uint64_t run, const RunOptions& options)>;

/// Tests the tests: judges the p-values on which a suite's verdicts rest, over `runs` trials of
/// `options.max_bytes` each. Each statistic gets three results:
///
/// - uniform: a G-test over classes that narrow towards both ends; on few runs, the worst of
///   the exact binomial tests at their ends. A discrete statistic is spread
///   at random over its own probability mass, which makes a correct one exactly uniform. Where the
///   law is only a bound, or so coarse that this would test the spreading, the p-values must
///   instead be not too many below each of several levels.
/// - tail: the p-values at or below 0.01, which must not be too many.
/// - smallest: the smallest p-value, allowing for the number of runs.
[[nodiscard]] Report calibrate(const Trial& trial, std::uint64_t runs, const RunOptions& options);

}  // namespace rngscope
