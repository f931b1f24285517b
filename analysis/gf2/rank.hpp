#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace rngscope {

/// The rank over GF(2) of a matrix stored row by row, `row_words` words a row. Overwrites it.
[[nodiscard]] std::size_t binary_rank(std::span<std::uint64_t> matrix, std::size_t row_words = 1);

/// ln P[a uniformly random rows x columns matrix over GF(2) has this rank].
[[nodiscard]] double log_rank_probability(std::size_t rows, std::size_t columns, std::size_t rank);

}  // namespace rngscope
