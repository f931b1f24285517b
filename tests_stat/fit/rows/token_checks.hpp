#pragma once

#include "rngscope/tests_stat/fit/rows/row_checks.hpp"
#include "rngscope/tests_stat/fit/rows/token_format.hpp"

namespace rngscope::rows {

/// Their results name single letters, and never more of a token. `format` must outlive them.
[[nodiscard]] std::unique_ptr<RowChecks> token_checks(const TokenFormat& format);

}  // namespace rngscope::rows
