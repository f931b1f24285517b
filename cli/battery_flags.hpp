#pragma once

#include <string>
#include <vector>

#include "rngscope/cli/command.hpp"
#include "rngscope/tests_stat/battery.hpp"

namespace rngscope::cli {

/// --battery, and the flags of SmallCrush and NIST.
void add_battery_flags(Command& command, BatteryOptions& options);
/// Throws Error if a flag was set that the chosen battery would ignore.
void check_battery_flags(const BatteryOptions& options);
/// The words that set these options again.
[[nodiscard]] std::vector<std::string> battery_arguments(const BatteryOptions& options);

}  // namespace rngscope::cli
