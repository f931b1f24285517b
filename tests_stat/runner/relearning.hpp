#pragma once

#include <cstdint>

#include "rngscope/tests_stat/runner/test_row.hpp"

namespace rngscope {

/// For a test that is satisfied by the start of the input, such as a search: starts it afresh at
/// each doubling of the input from `from_bytes` on, until it finds something. Each start gives one
/// new result, at a place that is fixed in advance, so no look is added.
[[nodiscard]] TestRow relearning(std::uint64_t from_bytes, TestRow once);

}  // namespace rngscope
