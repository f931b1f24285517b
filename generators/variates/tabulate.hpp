#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "rngscope/generators/variates/discrete.hpp"

namespace rngscope {

/// A unimodal law on 0, ..., `largest`, from ratio(k) = P[k + 1] / P[k].
template <class Ratio>
ProbabilityTable tabulate(std::int64_t mode, std::int64_t largest, Ratio ratio) {
  std::vector<double> weights{1};
  std::int64_t first = mode;
  while (first > 0 && weights.back() > kSmallestTabulated) {
    weights.push_back(weights.back() / ratio(static_cast<double>(--first)));
  }
  std::reverse(weights.begin(), weights.end());
  for (std::int64_t k = mode; k < largest && weights.back() > kSmallestTabulated; ++k) {
    weights.push_back(weights.back() * ratio(static_cast<double>(k)));
  }
  return ProbabilityTable{std::move(weights), first};
}

}  // namespace rngscope
