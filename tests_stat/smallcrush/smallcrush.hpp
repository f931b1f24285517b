#pragma once

#include "rngscope/tests_stat/battery.hpp"

namespace rngscope {

/// TestU01's SmallCrush: 10 tests and 15 statistics on about 227 million 32-bit words. Each `p` is
/// the one that TestU01 gives for the same words; `log10_p` is the two-sided one that was judged.
/// Every test runs, whatever fails. A run that lacks the data for some of them cannot pass.
[[nodiscard]] Report run_smallcrush(Source& source, const BatteryOptions& options);

[[nodiscard]] Catalog smallcrush_catalog();

}  // namespace rngscope
