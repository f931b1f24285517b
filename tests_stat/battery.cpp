#include "rngscope/tests_stat/battery.hpp"

#include "rngscope/core/refuse.hpp"

namespace rngscope {

Report run_battery(Source& /*source*/, const BatteryOptions& /*options*/) {
  refuse("the battery has no tests yet");
}
Battery parse_battery(std::string_view /*name*/) { return Battery::standard; }
std::string_view name_of(Battery /*battery*/) { return "standard"; }
Catalog battery_catalog() { return {}; }
Catalog test_catalog() { return {}; }

}  // namespace rngscope
