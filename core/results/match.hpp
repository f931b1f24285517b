#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace rngscope {

/// Ways in which two sources can be the same without being equal.
enum class Likeness {
  shifted,       ///< One starts later in the other.
  byte_swapped,  ///< Or has its halves or its bits in the other order.
  truncated,     ///< Some bits of each value, or reals with fewer digits.
  halved,        ///< Two values for each one, or one for each two.
  floats,        ///< Integers scaled to [0, 1].
};

/// A source beside the reference that it should equal. The rest is of the first seed that differs.
struct Match {
  std::string reference;
  std::string reference_reading;
  std::uint64_t equal_values = 0;    ///< Over all seeds, up to the first difference of each.
  std::vector<std::uint64_t> seeds;  ///< Those tried, in order; empty if neither side takes one.
  std::vector<std::uint64_t> differing_seeds;

  std::optional<std::uint64_t> first_difference;  ///< Among the source's values, from 1.
  std::string reference_value;
  std::string source_value;
  std::vector<Likeness> likeness;
  std::vector<std::string> remarks;  ///< What explains the difference, one sentence each.
};

/// The outcome in one sentence.
[[nodiscard]] std::string summary_of(const Match& match);

}  // namespace rngscope
