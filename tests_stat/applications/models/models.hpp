#pragma once

#include <string_view>
#include <vector>

#include "rngscope/tests_stat/applications/model.hpp"

namespace rngscope::models {

/// The table of models, in the order of the report. For each row NAME, a file in this folder
/// defines `ModelFamily describe(Row<Id::NAME>)`; neither builds without the other.
enum class Id {
  samplers,
  pi4,
  buffon,
  integral,
  san13,
  reliability,
  collisions,
  mm1,
  mms,
  tandem,
  european,
  asian,
  mixed_logit,
  logit_fit,
  exponential_tail,
  two_normals,
  ruin,
  renewal,
  age_replacement,
  power_plant,
  ising,
  end_of_table,
};

template <Id>
struct Row {};

/// Every row of the table, described.
[[nodiscard]] std::vector<ModelFamily> all_families();

/// Checks the sampler that a spec such as `normal:method=box-muller` names against its own law.
/// The standard runs of `samplers` include such specs.
[[nodiscard]] Model law_sampler(std::string_view spec);

}  // namespace rngscope::models
