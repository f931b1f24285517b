#pragma once

#include "rngscope/tests_stat/applications/model.hpp"

/// One function for each model, defined in its own file and listed in model_families().
namespace rngscope::models {

[[nodiscard]] ModelFamily pi4();
[[nodiscard]] ModelFamily buffon();
[[nodiscard]] ModelFamily integral();
[[nodiscard]] ModelFamily san13();
[[nodiscard]] ModelFamily reliability();
[[nodiscard]] ModelFamily collisions();
[[nodiscard]] ModelFamily mm1();
[[nodiscard]] ModelFamily mms();
[[nodiscard]] ModelFamily tandem();
[[nodiscard]] ModelFamily european();
[[nodiscard]] ModelFamily asian();
[[nodiscard]] ModelFamily mixed_logit();
[[nodiscard]] ModelFamily logit_fit();
[[nodiscard]] ModelFamily exponential_tail();
[[nodiscard]] ModelFamily two_normals();
[[nodiscard]] ModelFamily ruin();
[[nodiscard]] ModelFamily renewal();
[[nodiscard]] ModelFamily age_replacement();
[[nodiscard]] ModelFamily power_plant();
[[nodiscard]] ModelFamily ising();
/// Its standard runs include specs of laws, which are for law_sampler().
[[nodiscard]] ModelFamily samplers();

/// Checks the sampler that a spec such as `normal:method=box-muller` names against its own law.
[[nodiscard]] Model law_sampler(std::string_view spec);

}  // namespace rngscope::models
