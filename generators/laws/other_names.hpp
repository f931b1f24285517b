#pragma once

#include <string>
#include <string_view>

namespace rngscope {

/// The law of location + scale X, where X has the law `spec`.
struct OwnLaw {
  std::string spec;
  double location = 0;
  double scale = 1;

  [[nodiscard]] bool is_moved() const { return location != 0 || scale != 1; }
};

/// Puts a law that is written as in SciPy, NumPy or R into our own words. Any other is unchanged.
[[nodiscard]] OwnLaw in_own_words(std::string_view spec);
/// The name alone. Never throws.
[[nodiscard]] std::string own_law_name(std::string_view spec);
/// Those of one of ours, with commas between.
[[nodiscard]] std::string other_names_of(std::string_view law);

}  // namespace rngscope
