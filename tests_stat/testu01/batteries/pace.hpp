#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "rngscope/core/run_options.hpp"
#include "rngscope/tests_stat/testu01/batteries/row.hpp"

namespace rngscope::testu01 {

/// Follows a battery's pace. A test's work is its usual time and the time that this source takes
/// for its words, so that the estimate holds for a slow pipe too.
class Pace {
 public:
  struct Place {
    std::size_t row = 0;
    std::uint64_t words_into_row = 0;
    double seconds_per_word = 0;  ///< Of the source.
    double seconds = 0;           ///< On any clock.
  };

  /// The pace counts from the first call, which a resumed run makes in the middle.
  [[nodiscard]] TestProgress at(std::span<const Row> rows, const Place& place);

 private:
  std::optional<Place> start_;
};

}  // namespace rngscope::testu01
