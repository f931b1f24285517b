#include "rngscope/generators/variates/vectors.hpp"

#include <Eigen/Cholesky>
#include <cmath>
#include <numbers>
#include <utility>

#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/variates/normal_quantile.hpp"

namespace rngscope {

GaussianVector::GaussianVector(std::vector<double> mean, std::span<const double> covariance)
    : mean_{std::move(mean)}, factor_(covariance.size()) {
  using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  const Eigen::Index size = std::ssize(mean_);
  if (size == 0 || std::ssize(covariance) != size * size) {
    refuse("a Gaussian vector of {} coordinates needs {} covariances, not {}", size, size * size,
           covariance.size());
  }
  const Matrix matrix = Eigen::Map<const Matrix>{covariance.data(), size, size};
  if (!matrix.allFinite() || !matrix.isApprox(matrix.transpose())) {
    refuse("a covariance matrix must be finite and symmetric");
  }
  const Eigen::LLT<Matrix> cholesky{matrix};
  if (cholesky.info() != Eigen::Success) {
    refuse("the covariance matrix is not positive definite; drop any redundant coordinate");
  }
  Eigen::Map<Matrix>{factor_.data(), size, size} = cholesky.matrixL();
}

void GaussianVector::operator()(Uniforms& uniforms, std::span<double> values) const {
  const std::size_t size = dimension();
  if (values.size() != size) {
    refuse("a Gaussian vector of {} coordinates does not fit in {}", size, values.size());
  }
  for (double& value : values) value = normal_quantile(uniforms.next());
  // From the last row up, so that each row still finds the normals that it needs.
  for (std::size_t row = size; row-- > 0;) {
    double sum = mean_[row];
    for (std::size_t j = 0; j <= row; ++j) sum += factor_[row * size + j] * values[j];
    values[row] = sum;
  }
}

PlanePoint uniform_in_disk(Uniforms& uniforms, DiskMethod method) {
  if (method == DiskMethod::inversion) {
    const double radius = std::sqrt(uniforms.next());
    const double angle = 2 * std::numbers::pi * uniforms.next();
    return {radius * std::cos(angle), radius * std::sin(angle)};
  }
  for (std::uint64_t attempt = 0; attempt < kMaxRejections; ++attempt) {
    const PlanePoint point{2 * uniforms.next() - 1, 2 * uniforms.next() - 1};
    if (point.x * point.x + point.y * point.y <= 1) return point;
  }
  throw_stuck("the disk sampler", kMaxRejections);
}

PlanePoint uniform_in_triangle(Uniforms& uniforms, PlanePoint a, PlanePoint b, PlanePoint c) {
  const double along = std::sqrt(uniforms.next());
  const double across = along * uniforms.next();
  return {a.x + along * (b.x - a.x) + across * (c.x - b.x),
          a.y + along * (b.y - a.y) + across * (c.y - b.y)};
}

}  // namespace rngscope
