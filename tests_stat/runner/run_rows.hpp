#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"
#include "rngscope/tests_stat/runner/follow_up.hpp"

namespace rngscope {

/// A battery of streaming tests.
struct RowTable {
  std::string name;
  std::vector<TestRow> rows;
  /// The default limit. A table without one sets alpha aside for every doubling whatever the limit,
  /// so that a run can be extended.
  std::optional<std::uint64_t> bytes;
  std::vector<ValueRow> value_rows;  ///< The plainest first.
  Promotion promotion = Promotion::on_evidence;
  std::string settings;  ///< What else the rows were made with, for a saved state to be known by.
};

/// Runs the rows on the source, judging them at each doubling of the input until one fails, the
/// input ends, or the limit is reached.
[[nodiscard]] Report run_rows(Source& source, RowTable table, const RunOptions& options);

}  // namespace rngscope
