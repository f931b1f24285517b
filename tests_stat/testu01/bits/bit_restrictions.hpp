#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"

namespace rngscope::testu01 {

/// What every test of bit strings needs.
inline void require_bits_of_a_word(std::string_view test, int r, int s, std::size_t replications) {
  require(r >= 0 && s >= 1 && s <= 32 - r, test, "r >= 0, s >= 1 and r + s <= 32");
  require(replications >= 1, test, "N >= 1");
}

}  // namespace rngscope::testu01
