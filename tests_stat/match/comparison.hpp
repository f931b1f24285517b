#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "rngscope/tests_stat/match/alignment.hpp"

namespace rngscope::matching {

struct Difference {
  std::uint64_t place = 0;  ///< Among the source's values, from 1.
  std::string reference_value;
  std::string source_value;
};

/// One start of the reference beside one of the source.
class Comparison {
 public:
  /// So many values are searched for a shift or a conversion.
  static constexpr std::size_t kSearched = std::size_t{1} << 16;

  Comparison(WrittenNumbers reference, WrittenNumbers source);

  [[nodiscard]] Stretch reference_ahead(std::size_t count = kSearched);
  [[nodiscard]] Stretch source_ahead(std::size_t count = kSearched);
  [[nodiscard]] const WrittenNumbers& reference() const { return reference_; }
  [[nodiscard]] const WrittenNumbers& source() const { return source_; }

  /// Call it once, before advance().
  void align(const Alignment& alignment);
  /// Compares the next values, up to `limit` of the source's in all. False once that is reached,
  /// they differ or a side has ended. Throws Error if that end was one.
  [[nodiscard]] bool advance(std::uint64_t limit);

  [[nodiscard]] std::uint64_t equal_values() const { return equal_; }
  [[nodiscard]] const std::optional<Difference>& difference() const { return difference_; }
  /// After a difference: how common they are from there on, and in which bits; empty if most of
  /// the values differ throughout.
  [[nodiscard]] std::string extent_of_differences();

 private:
  WrittenNumbers reference_;
  WrittenNumbers source_;
  Kind reference_kind_;
  Kind source_kind_;
  Alignment alignment_;
  std::uint64_t equal_ = 0;
  std::optional<Difference> difference_;
};

}  // namespace rngscope::matching
