#include "rngscope/tests_stat/applications/models/models.hpp"

#include <utility>

#include "rngscope/tests_stat/applications/validate.hpp"

namespace rngscope {
namespace models {

// Each is defined in a file of this folder.
ModelFamily samplers_family(), pi4_family(), buffon_family(), integral_family(), san13_family(),
    reliability_family(), collisions_family(), mm1_family(), mms_family(), tandem_family(),
    european_family(), asian_family(), mixed_logit_family(), logit_fit_family(),
    exponential_tail_family(), two_normals_family(), ruin_family(), renewal_family(),
    age_replacement_family(), power_plant_family(), ising_family();

std::vector<ModelFamily> all_families() {
  return {samplers_family(),        pi4_family(),         buffon_family(),
          integral_family(),        san13_family(),       reliability_family(),
          collisions_family(),      mm1_family(),         mms_family(),
          tandem_family(),          european_family(),    asian_family(),
          mixed_logit_family(),     logit_fit_family(),   exponential_tail_family(),
          two_normals_family(),     ruin_family(),        renewal_family(),
          age_replacement_family(), power_plant_family(), ising_family()};
}

}  // namespace models

Catalog model_catalog() {
  std::vector<ModelFamily> families = models::all_families();
  Catalog catalog;
  catalog.reserve(families.size());
  for (ModelFamily& family : families) {
    family.entry.parameters.push_back({"n", "Replications (default: what the budget allows)"});
    catalog.push_back(std::move(family.entry));
  }
  return catalog;
}

}  // namespace rngscope
