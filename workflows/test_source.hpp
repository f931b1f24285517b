#pragma once

#include "rngscope/generators/open_source.hpp"
#include "rngscope/tests_stat/battery.hpp"

namespace rngscope {

/// Opens the source and runs the battery on it.
[[nodiscard]] Report test_source(const SourceRequest& request, const BatteryOptions& options);

}  // namespace rngscope
