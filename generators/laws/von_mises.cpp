#include "rngscope/generators/laws/von_mises.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <numbers>
#include <utility>

#include "rngscope/generators/variates/parameters.hpp"

namespace rngscope {

VonMises::VonMises(double mu, double kappa, double min)
    : mu_{mu}, kappa_{parameter::within(kappa, 0, 1e6, "von-mises: kappa")}, min_{min} {
  const auto panels = static_cast<std::size_t>(256 + 64 * std::sqrt(kappa));
  width_ = 2 * std::numbers::pi / static_cast<double>(panels);
  std::vector<double> masses(panels);
  double total = 0;
  for (std::size_t i = 0; i < panels; ++i) total += masses[i] = mass(edge(i), edge(i + 1));
  factor_ = 1 / total;
  below_.resize(panels + 1);
  above_.resize(panels + 1);
  for (std::size_t i = 0; i < panels; ++i) below_[i + 1] = below_[i] + masses[i] * factor_;
  for (std::size_t i = panels; i-- > 0;) above_[i] = above_[i + 1] + masses[i] * factor_;
}

double VonMises::mass(double from, double to) const {
  const auto height = [this](double x) {
    const double half = std::sin((x - mu_) / 2);
    return std::exp(-2 * kappa_ * half * half);
  };
  return from < to
             ? factor_ * boost::math::quadrature::gauss<double, 7>::integrate(height, from, to)
             : 0;
}

std::size_t VonMises::panel_of(double x) const {
  return static_cast<std::size_t>(
      std::clamp((x - min_) / width_, 0.0, static_cast<double>(below_.size() - 2)));
}

double VonMises::cdf(double x) const {
  const std::size_t i = panel_of(x);
  return std::min(below_[i] + mass(edge(i), std::min(x, edge(i + 1))), 1.0);
}

double VonMises::survival(double x) const {
  const std::size_t i = panel_of(x);
  return std::min(above_[i + 1] + mass(std::max(x, edge(i)), edge(i + 1)), 1.0);
}

double VonMises::density(double x) const {
  if (x < min_ || x > edge(below_.size() - 1)) return 0;
  return factor_ * std::exp(kappa_ * (std::cos(x - mu_) - 1));
}

/// Newton's method within one panel, across which the density changes little.
double VonMises::invert(double below, double above) const {
  const bool from_below = below < above;
  const auto after = from_below
                         ? std::ranges::lower_bound(below_, below) - below_.begin()
                         : std::ranges::lower_bound(above_, above, std::greater{}) - above_.begin();
  const std::size_t i = std::clamp<std::size_t>(after, 1, below_.size() - 1) - 1;
  double x = edge(i) + width_ / 2;
  for (int step = 0; step < 8; ++step) {
    const double excess = from_below ? cdf(x) - below : above - survival(x);
    const double next = std::clamp(x - excess / std::max(density(x), 1e-300), edge(i), edge(i + 1));
    if (std::abs(next - std::exchange(x, next)) < 1e-9 * width_) break;
  }
  return x;
}

}  // namespace rngscope
