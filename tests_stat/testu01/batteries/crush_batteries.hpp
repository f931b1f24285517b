#pragma once

#include "rngscope/tests_stat/battery.hpp"

namespace rngscope {

/// Whether it is SmallCrush, Crush or BigCrush.
[[nodiscard]] constexpr bool is_of_testu01(Battery battery) {
  return battery == Battery::smallcrush || battery == Battery::crush ||
         battery == Battery::bigcrush;
}

/// Runs the one of those that `options` names. Each `p` is the one that TestU01 gives for the same
/// words; `log10_p` is the one that was judged. Every test runs, whatever fails. A run that lacks
/// the data for some of them cannot pass.
[[nodiscard]] Report run_testu01(Source& source, const BatteryOptions& options);

/// Its kinds of test, with their numbers.
[[nodiscard]] Catalog testu01_catalog(Battery battery);

}  // namespace rngscope
