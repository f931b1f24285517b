#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "rngscope/generators/variates/uniforms.hpp"

namespace rngscope {

/// mean + L z, for independent standard normals z and the Cholesky factor L of the covariance.
class GaussianVector {
 public:
  /// `covariance` is row by row. Throws Error unless it is symmetric and positive definite.
  GaussianVector(std::vector<double> mean, std::span<const double> covariance);

  /// Draws one vector, from dimension() uniforms. Throws Error if `values` has another size.
  void operator()(Uniforms& uniforms, std::span<double> values) const;

  [[nodiscard]] std::size_t dimension() const { return mean_.size(); }
  /// L, row by row.
  [[nodiscard]] std::span<const double> factor() const { return factor_; }

 private:
  std::vector<double> mean_;
  std::vector<double> factor_;
};

struct PlanePoint {
  double x = 0;
  double y = 0;
};

enum class DiskMethod {
  inversion,  ///< Of the radius and the angle.
  rejection,  ///< From the square [-1, 1]^2.
};

/// A uniform point of the unit disk.
[[nodiscard]] PlanePoint uniform_in_disk(Uniforms& uniforms,
                                         DiskMethod method = DiskMethod::inversion);

/// A uniform point of the triangle abc, from two uniforms: its distance from a towards the
/// opposite side, then its place across, given that distance.
[[nodiscard]] PlanePoint uniform_in_triangle(Uniforms& uniforms, PlanePoint a = {0, 0},
                                             PlanePoint b = {1, 0}, PlanePoint c = {1, 1});

}  // namespace rngscope
