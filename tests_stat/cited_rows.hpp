#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "rngscope/core/text.hpp"

namespace rngscope {

/// The rows of a published battery whose label's test or family is in `only`, in any letter case;
/// all of them if it is empty. Throws Error, suggesting the nearest, on a name that matches none.
template <class Row>
[[nodiscard]] std::vector<Row> select_cited_rows(std::vector<Row> rows,
                                                 const std::vector<std::string>& only) {
  const auto matches = [](const Row& row, const std::string& name) {
    return to_lower(name) == to_lower(row.label.test) || to_lower(name) == row.label.family;
  };
  for (const std::string& name : only) {
    if (std::ranges::any_of(rows, [&](const Row& row) { return matches(row, name); })) continue;
    std::vector<std::string> known(rows.size());
    std::ranges::transform(rows, known.begin(), [](const Row& row) { return row.label.test; });
    refuse_unknown("test", name, known);
  }
  std::erase_if(rows, [&](const Row& row) {
    return !only.empty() &&
           std::ranges::none_of(only, [&](const std::string& name) { return matches(row, name); });
  });
  return rows;
}

}  // namespace rngscope
