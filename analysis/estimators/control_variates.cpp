#include "rngscope/analysis/estimators/control_variates.hpp"

#include <Eigen/QR>
#include <cmath>

#include "rngscope/core/refuse.hpp"

namespace rngscope {

ControlledEstimate control_variates(std::span<const double> outputs,
                                    std::span<const ControlVariate> controls) {
  if (controls.empty()) refuse("control variates: needs at least one control");
  if (outputs.size() < controls.size() + 2) {
    refuse("control variates: needs {} outputs, got {}", controls.size() + 2, outputs.size());
  }
  const auto rows = static_cast<Eigen::Index>(outputs.size());
  const auto columns = static_cast<Eigen::Index>(controls.size());
  const auto n = static_cast<double>(rows);
  const auto centred = [rows](std::span<const double> values, double mean) -> Eigen::VectorXd {
    return Eigen::Map<const Eigen::VectorXd>{values.data(), rows}.array() - mean;
  };

  // Each control is centred and scaled to length 1, so that its units do not decide the rank.
  Eigen::MatrixXd design(rows, columns);
  Eigen::VectorXd scales(columns);
  Eigen::VectorXd errors(columns);
  for (Eigen::Index j = 0; j < columns; ++j) {
    const ControlVariate& control = controls[j];
    if (control.values.size() != outputs.size()) {
      refuse("control variates: control {} has {} values for {} outputs", j + 1,
             control.values.size(), outputs.size());
    }
    const Tally tally{control.values};
    scales[j] = tally.variance() > 0 ? 1 / std::sqrt((n - 1) * tally.variance()) : 0;
    design.col(j) = centred(control.values, tally.mean()) * scales[j];
    errors[j] = (tally.mean() - control.mean) * scales[j];
  }
  const Tally plain{outputs};
  const Eigen::VectorXd response = centred(outputs, plain.mean());
  Eigen::ColPivHouseholderQR<Eigen::MatrixXd> gram(columns, columns);
  gram.setThreshold(1e-12);
  gram.compute(design.transpose().lazyProduct(design));
  const auto solve = [&](const Eigen::VectorXd& right) -> Eigen::VectorXd {
    if (gram.rank() == 0) return Eigen::VectorXd::Zero(columns);
    return gram.solve(right);
  };
  const Eigen::VectorXd slopes = solve(design.transpose().lazyProduct(response));
  const double residual = (response - design.lazyProduct(slopes)).squaredNorm();
  const double noise = residual / (n - 1 - static_cast<double>(gram.rank()));
  const Eigen::VectorXd coefficients = slopes.cwiseProduct(scales);
  return {.estimate = {plain.mean() - slopes.dot(errors),
                       std::sqrt(noise * (1 / n + errors.dot(solve(errors)))), plain.count()},
          .coefficients = {coefficients.begin(), coefficients.end()},
          .r_squared = plain.variance() > 0 ? 1 - residual / response.squaredNorm() : 0};
}

}  // namespace rngscope
