#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "rngscope/core/archive.hpp"
#include "rngscope/generators/variates/laws.hpp"
#include "rngscope/tests_stat/fit/rounding.hpp"

namespace rngscope {

/// The probability that the law gives less than a value, that value, and more. A uniform point of
/// the middle part is uniform on (0, 1), whether the law is continuous, rounded or discrete.
struct Placement {
  double below = 0;
  double mass = 0;
  double above = 0;
  bool at_min = false;  ///< Within rounding of an end of a continuous law.
  bool at_max = false;

  /// Orders values as they are ordered, with no part left to chance.
  [[nodiscard]] double middle() const { return below + mass / 2; }
};

/// A value that the data may hold, as they would write it.
struct NamedValue {
  std::string name;
  Placement placed;
  double value = 0;
};

/// Places values in a law, allowing for the rounding that the first of them show.
class Placer {
 public:
  /// `law` must outlive this.
  Placer(const Law& law, std::span<const double> first_values,
         std::optional<int> declared_bits = std::nullopt);

  /// The value of a finite law that x stands for, if single precision or six significant digits
  /// explain the difference. Otherwise, and for any other law, x.
  [[nodiscard]] double unrounded(double x) const;
  /// Why the law cannot give x, as in "is not a whole number"; absent if it can.
  [[nodiscard]] std::optional<std::string_view> objection(double x) const;
  /// For an x that is possible.
  [[nodiscard]] Placement place(double x) const;
  /// For uniform-int, from the value less the minimum.
  [[nodiscard]] Placement place_offset(std::uint64_t offset) const;
  /// The value that stands for the quantile 0 < u < 1, or a shorter one within `tolerance` of u.
  [[nodiscard]] NamedValue value_at(double u, double tolerance = 0) const;

  [[nodiscard]] const Rounding& rounding() const { return rounding_; }
  void fields(Archive& archive) { archive(rounding_, low_zone_, high_zone_); }

 private:
  [[nodiscard]] double short_quantile(double u, double tolerance) const;

  const Law& law_;
  double median_;
  Rounding rounding_;
  // A density may be infinite at an end, where a sampler's last bits of arithmetic then move real
  // probability. The values beyond each of these count as one.
  double low_zone_;
  double high_zone_;
};

}  // namespace rngscope
