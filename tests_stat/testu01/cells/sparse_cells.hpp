#pragma once

#include <cstddef>
#include <string_view>

#include "rngscope/tests_stat/testu01/measurement.hpp"

namespace rngscope::testu01 {

/// Collisions are Poisson if few cells are occupied. Their variance is then a little below their
/// mean, so that the law errs on the safe side.
inline void require_sparse(std::string_view test, std::size_t n, double cells,
                           std::size_t replications) {
  require(n >= 2 && 256 * static_cast<double>(n) <= cells, test, "2 <= n <= k / 256, for k cells");
  require(replications >= 1, test, "N >= 1");
}

/// For one small sample of separate points, TestU01 leaves the Poisson law for the exact one.
inline void require_poisson_sample(std::string_view test, std::size_t n, std::size_t replications) {
  require(n > 100'000 || replications > 1, test, "n > 100000 or N > 1");
}

}  // namespace rngscope::testu01
