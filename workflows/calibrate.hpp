#pragma once

#include "rngscope/generators/open_source.hpp"
#include "rngscope/tests_stat/battery.hpp"

namespace rngscope {

/// Checks the p-values of a battery's statistics on `runs` consecutive seeds of a good generator.
[[nodiscard]] Report calibrate_battery(const SourceRequest& request, const BatteryOptions& options,
                                       std::uint64_t runs);

}  // namespace rngscope
