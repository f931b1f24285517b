#include "rngscope/analysis/lattice/merit.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace rngscope {
namespace {

/// gamma_t^t for t = 1 to 8.
constexpr std::array kHermitePowers{1.0, 4.0 / 3, 2.0, 4.0, 8.0, 64.0 / 3, 64.0, 256.0};
/// Rogers' bound for t = 9 to 24, as tabulated in LatticeTester.
constexpr std::array kRogersBounds{
    2.1411671718503, 2.2751349805586, 2.4081055004162, 2.5401903576369,
    2.671499016465,  2.8020630856483, 2.9320505407083, 3.0614381882081,
    3.1903070449466, 3.318714864331,  3.4466883426431, 3.5742655437525,
    3.7014670196163, 3.8283274848644, 3.9548705630986, 4.0811157647776};

double log2_gamma(std::size_t dimension) {
  const auto t = static_cast<double>(dimension);
  if (dimension <= kHermitePowers.size()) return std::log2(kHermitePowers[dimension - 1]) / t;
  const std::size_t row = dimension - kHermitePowers.size() - 1;
  if (row < kRogersBounds.size()) return std::log2(kRogersBounds[row]);
  // Leech's formula for the bound on the centre density, which that table follows from t = 25.
  using std::numbers::e, std::numbers::pi;
  const double log2_centre_density = t / 2 * std::log2(t / (4 * e * pi)) + 1.5 * std::log2(t) -
                                     std::log2(e / std::sqrt(pi)) + 5.25 / (t + 2.5);
  return 2 + 2 * log2_centre_density / t;
}

}  // namespace

double log2_ideal_length(std::size_t dimension, double log2_density) {
  return log2_gamma(dimension) / 2 + log2_density / static_cast<double>(dimension);
}

}  // namespace rngscope
