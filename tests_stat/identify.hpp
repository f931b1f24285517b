#pragma once

#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"
#include "rngscope/generators/inputs/input_source.hpp"

namespace rngscope {

/// As identify() of battery.hpp. If the range of the data is in doubt, it may still name the
/// generator, which needs none; else it throws the Error that asks for the range.
[[nodiscard]] Report identify_data(InputSource& data, const RunOptions& options);

}  // namespace rngscope
