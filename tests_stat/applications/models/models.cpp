#include "rngscope/tests_stat/applications/models/models.hpp"

#include <utility>

#include "rngscope/tests_stat/applications/validate.hpp"

namespace rngscope {
namespace models {

// Outside an unnamed namespace, so that the declaration is of the overload in the model's file.
template <Id kId>
ModelFamily family_in_row() {
  extern ModelFamily describe(Row<kId> row);
  return describe(Row<kId>{});
}

std::vector<ModelFamily> all_families() {
  return []<int... kRows>(std::integer_sequence<int, kRows...>) {
    return std::vector{family_in_row<Id{kRows}>()...};
  }(std::make_integer_sequence<int, static_cast<int>(Id::end_of_table)>{});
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
