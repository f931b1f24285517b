#pragma once

#include <vector>

#include "rngscope/core/big_integer.hpp"

/// Lattice reduction by fplll. Any number of threads may call these at once.
namespace rngscope {

/// Rows of equal length.
using IntegerBasis = std::vector<std::vector<BigInt>>;

/// LLL with delta = 0.99. If the rows are dependent, zero rows come first.
void lll_reduce(IntegerBasis& basis);

/// A shortest non-zero vector, by exhaustive enumeration. The rows must be independent.
/// The time grows steeply: milliseconds with 30 rows, many seconds with 48.
[[nodiscard]] std::vector<BigInt> shortest_vector(IntegerBasis basis);
/// The same, but leaves the basis reduced, which makes the next dimension cheap.
[[nodiscard]] std::vector<BigInt> reduce_and_find_shortest(IntegerBasis& basis);

[[nodiscard]] BigInt squared_norm(const std::vector<BigInt>& vector);

}  // namespace rngscope
