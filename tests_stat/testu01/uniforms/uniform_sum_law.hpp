#pragma once

#include <cstddef>
#include <vector>

namespace rngscope::testu01 {

/// The law of a sum of uniforms (Irwin and Hall), as one polynomial for each unit interval. Unlike
/// the usual alternating sum, these do not cancel and need no powers.
class UniformSumLaw {
 public:
  explicit UniformSumLaw(std::size_t terms = 0);

  void add_term();
  /// P[sum <= x], for x >= 0.
  [[nodiscard]] double at_most(double x) const;

 private:
  /// Coefficients of the powers of x - floor(x). The last piece is 1.
  std::vector<std::vector<double>> pieces_{{1}};
};

}  // namespace rngscope::testu01
