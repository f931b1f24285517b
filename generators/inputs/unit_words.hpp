#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/generators/inputs/decimal_cells.hpp"
#include "rngscope/generators/inputs/resolution.hpp"

namespace rngscope {

/// Turns reals in [0, 1] into integers that are uniform if the source was, however it was rounded.
/// Where a rounded value stands for parts of two integers, a fixed internal generator picks one.
class UnitWords {
 public:
  /// Gives integers up to `max`, if that is stated and the notation can carry them.
  UnitWords(std::span<const double> sample, std::optional<std::uint64_t> max);

  [[nodiscard]] std::uint64_t max() const { return max_; }
  [[nodiscard]] bool is_rounded() const { return cells_.has_value(); }
  /// "53 bits each".
  [[nodiscard]] std::string description() const;
  /// If more was asked for than the values carry.
  [[nodiscard]] std::optional<std::string> hint() const { return hint_; }
  [[nodiscard]] std::vector<std::string> notes() const;

  /// The blocks must be the same in every run, since what is learned from one applies to it.
  void convert(std::span<const double> reals, std::span<std::uint64_t> words);

 private:
  [[nodiscard]] double dither() const;
  [[nodiscard]] std::uint64_t carried_word(double x);
  [[nodiscard]] std::uint64_t scaled(std::uint64_t word) const;

  Resolution grid_;
  std::uint64_t max_;
  std::optional<DecimalCells> cells_;
  std::optional<std::string> hint_;
  bool rounds_to_nearest_ = false;  ///< Of narrow floats, since one of them was 1.
  std::uint64_t key_ = 0;
  std::uint64_t position_ = 0;
  std::uint64_t ones_ = 0;
};

}  // namespace rngscope
