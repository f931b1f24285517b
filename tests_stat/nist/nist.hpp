#pragma once

#include "rngscope/tests_stat/battery.hpp"

namespace rngscope {

inline constexpr std::uint64_t kMinNistSequenceBits = 100;
inline constexpr std::uint64_t kMaxNistSequenceBits = std::uint64_t{1} << 30;

/// NIST SP 800-22: 15 tests and 188 statistics, on the bits of each value from the highest down.
///
/// With one sequence, each result's `p` is the reference program's; with ten or more, it is the
/// uniformity p-value of its final table. `log10_p` and the verdict rest on exact or safer laws.
/// A run that gets fewer sequences than it asked for cannot pass.
[[nodiscard]] Report run_nist(Source& source, const BatteryOptions& options);

[[nodiscard]] Catalog nist_catalog();

}  // namespace rngscope
