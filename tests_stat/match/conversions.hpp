#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rngscope/core/results/match.hpp"
#include "rngscope/generators/inputs/written_numbers.hpp"

namespace rngscope::matching {

/// What is known of one side's values before any comparison.
struct Kind {
  bool are_reals = false;
  Range range;        ///< Of integers, as they were read.
  int used_bits = 0;  ///< Of those, the bits that the first values reach.
};
[[nodiscard]] Kind kind_of(const WrittenNumbers& numbers, std::span<const Number> first);

/// A way to make one side's values from the other's. The default leaves them as they are.
struct Conversion {
  std::optional<Likeness> likeness;
  std::string text;  ///< Of the result: "bits 32 to 63 of {}", where {} is the other side's values.
  std::size_t takes = 1;
  std::size_t gives = 1;
  /// Result `part` of a group of words.
  std::function<Number(const std::uint64_t* words, std::size_t part)> make;
  bool gives_reals = false;
  Number tolerance = 0;  ///< Absolute up to 1, and relative above.

  [[nodiscard]] std::vector<Number> of(std::span<const Number> values, const Kind& kind) const;
};

/// The usual slips of a port, and the usual ways to print a generator's output.
[[nodiscard]] std::vector<Conversion> likely_conversions(const Kind& from, const Kind& to);

/// The other calls of the runtime that a built-in generator stands for, such as nextDouble().
[[nodiscard]] std::vector<Conversion> runtime_calls(std::string_view generator, Range range);

}  // namespace rngscope::matching
