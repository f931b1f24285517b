#pragma once

#include <span>
#include <string_view>

#include "rngscope/analysis/naming/recovery.hpp"

namespace rngscope::naming {

/// A generator, and the views from which its state can be found.
struct Suspect {
  std::string_view name;
  Recovery* recover;
  int fewest_bits;  ///< Of each word.
  int most_bits;
  std::size_t words_needed;  ///< To find the state and then prove it.
};

/// Named generators come before their families.
[[nodiscard]] std::span<const Suspect> suspects();

struct Reputation {
  std::string_view names;  ///< With spaces between.
  std::string_view title;
  std::string_view faults;
  bool is_defect = true;
};

/// Of any generator that a Candidate may name.
[[nodiscard]] const Reputation& reputation_of(std::string_view name);

}  // namespace rngscope::naming
