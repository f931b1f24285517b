#pragma once

#include <string>
#include <vector>

namespace rngscope {

struct Parameter {
  std::string key;
  std::string description;
};

/// One line of `rngscope list`: a generator, point set, test, battery, law or model.
struct CatalogEntry {
  std::string name;
  std::string summary;
  std::vector<Parameter> parameters;
};

using Catalog = std::vector<CatalogEntry>;

}  // namespace rngscope
