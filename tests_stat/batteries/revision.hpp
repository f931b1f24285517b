#pragma once

#include <string_view>

namespace rngscope {

/// Counts the changes to what any suite finds. Baselines and saved runs record it; release 1.0.0
/// was revision 1.
inline constexpr int kBatteryRevision = 3;

/// Whether a later revision than this added the test or let it find more.
[[nodiscard]] bool is_revised_since(std::string_view test, int revision);

}  // namespace rngscope
