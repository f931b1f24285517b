#pragma once

#include <optional>
#include <span>
#include <string>

namespace rngscope {

/// The real numbers that round to one value.
struct RoundingCell {
  double low = 0;
  double high = 0;
};

/// How a sampler's output was rounded before it arrived: to single or double precision, and perhaps
/// then to decimal places or significant digits. Anything coarser, such as half precision, is not
/// recognised and so counts against the sampler.
class Rounding {
 public:
  /// The coarsest rounding that all the finite `values` agree with.
  explicit Rounding(std::span<const double> values = {});

  void forget_decimals() { decimal_.reset(); }

  [[nodiscard]] bool single_precision() const { return single_; }
  /// The number before it was printed, as far as that can be told.
  [[nodiscard]] double stored(double x) const;
  [[nodiscard]] RoundingCell cell(double x) const;
  /// Whether printing can turn a number of smaller size into x.
  [[nodiscard]] bool prints_up_to(double x) const;
  [[nodiscard]] std::string description() const;

 private:
  struct Decimal {
    int places = 0;
    int digits = 0;
  };

  [[nodiscard]] double binary_step(double size) const;
  [[nodiscard]] double decimal_step(double size) const;

  bool single_ = false;
  std::optional<Decimal> decimal_;
};

}  // namespace rngscope
