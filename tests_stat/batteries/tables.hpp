#pragma once

#include <vector>

#include "rngscope/core/effort.hpp"
#include "rngscope/tests_stat/runner/test_row.hpp"

namespace rngscope {

/// What the largest collision test of `deep` keeps, unless it is told otherwise.
inline constexpr std::uint64_t kDefaultCollisionMemory = 128 * kMiB;

/// The rows of `quick` and `standard`, which differ only in how much they read.
[[nodiscard]] std::vector<TestRow> standard_rows(Effort effort = Effort::adaptive);
/// The standard rows with four times their shares, and larger versions of some.
[[nodiscard]] std::vector<TestRow> deep_rows(
    Effort effort = Effort::adaptive, std::uint64_t collision_memory = kDefaultCollisionMemory);
/// The rows that can name a structure.
[[nodiscard]] std::vector<TestRow> identify_rows();

/// The same for the rows that a small range has besides.
[[nodiscard]] std::vector<ValueRow> standard_value_rows(Effort effort = Effort::adaptive);
[[nodiscard]] std::vector<ValueRow> deep_value_rows(Effort effort = Effort::adaptive);
[[nodiscard]] std::vector<ValueRow> identify_value_rows();

}  // namespace rngscope
