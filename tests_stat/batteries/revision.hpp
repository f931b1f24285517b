#pragma once

#include <string_view>

namespace rngscope {

/// Counts the changes to what any suite finds. Baselines and saved runs record it; release 1.0.0
/// was revision 1.
inline constexpr int kBatteryRevision = 4;
/// Before this revision, no source had full effort.
inline constexpr int kRevisionOfFullEffort = 4;

/// Whether a later revision than this added the statistic or let it find more.
[[nodiscard]] bool is_revised_since(std::string_view test, std::string_view statistic,
                                    int revision);

}  // namespace rngscope
