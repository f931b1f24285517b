#pragma once

#include "rngscope/tests_stat/fit/fit.hpp"
#include "rngscope/tests_stat/fit/rows/row_checks.hpp"

namespace rngscope::rows {

/// How the words of a reader make rows, and what checks them.
struct RowJob {
  std::string unit = "row";
  std::size_t words_per_row = 0;
  std::uint64_t bytes_per_row = 0;  ///< What a row counts towards max_bytes.
  std::uint64_t usual_rows = 0;     ///< The limit without that.
  bool holds_secrets = false;
  /// Called with nothing for the plan, and then with the first rows, which are added later.
  std::function<std::unique_ptr<RowChecks>(RowWords first_rows)> make_checks;
  bool learns_from_first_rows = false;  ///< If not, the checks of the plan serve for the run.
};

[[nodiscard]] Report run_row_job(const RowJob& job, const BlockReader<std::uint64_t>& read,
                                 const FitOptions& options);

}  // namespace rngscope::rows
