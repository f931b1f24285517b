#pragma once

#include <string>
#include <string_view>

#include "rngscope/reports/document.hpp"

namespace rngscope {

/// An <svg> element. Colours come from the page's style sheet, by class.
[[nodiscard]] std::string plot_markup(const Plot& plot);
/// Empty if no series has a label.
[[nodiscard]] std::string legend_markup(const Plot& plot);

/// The style sheet's class for a tone.
[[nodiscard]] std::string_view tone_class(Tone tone);

}  // namespace rngscope
