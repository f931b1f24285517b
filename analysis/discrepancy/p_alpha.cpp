#include "rngscope/analysis/discrepancy/p_alpha.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "rngscope/analysis/discrepancy/ordered_sum.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/point_sets/net_points.hpp"

namespace rngscope {
namespace {

constexpr std::uint64_t kBlockPoints = 256;

/// B_alpha(x) as a polynomial in u = x (1 - x).
template <int kAlpha>
DoubleDouble bernoulli(DoubleDouble u) {
  constexpr DoubleDouble kOne = 1;
  constexpr DoubleDouble kAtZero = kOne / (kAlpha == 2 ? 6 : kAlpha == 6 ? 42 : -30);
  constexpr DoubleDouble kTwoThirds = 2 * kOne / 3;
  if constexpr (kAlpha == 2) return kAtZero - u;
  if constexpr (kAlpha == 4) return kAtZero + u * u;
  if constexpr (kAlpha == 6) return kAtZero - u * u * (0.5 + u);
  return kAtZero + u * u * (kTwoThirds + u * (2 * kTwoThirds + u));
}

/// Multiplies each product by 1 + weight B_alpha(residue / n).
template <int kAlpha>
void multiply_factors(std::span<const double> residues, double n, double weight,
                      std::span<DoubleDouble> products) {
  const DoubleDouble scale = DoubleDouble{1} / n / n;
  for (std::size_t i = 0; i < products.size(); ++i) {
    const DoubleDouble u = DoubleDouble{residues[i]} * (n - residues[i]) * scale;
    products[i] *= 1 + bernoulli<kAlpha>(u) * weight;
  }
}

auto factor_multiplier(int alpha) {
  constexpr std::array kByAlpha{multiply_factors<2>, multiply_factors<4>, multiply_factors<6>,
                                multiply_factors<8>};
  return kByAlpha[alpha / 2 - 1];
}

double mean_or_zero(DoubleDouble sum, std::uint64_t n) {
  return std::max((sum / static_cast<double>(n)).value(), 0.0);
}

}  // namespace

ProductWeights::ProductWeights(std::vector<double> values) : values_{std::move(values)} {
  const auto valid = [](double weight) { return weight >= 0 && std::isfinite(weight); };
  if (values_.empty() || !std::ranges::all_of(values_, valid)) {
    refuse("weights must be positive or 0; write 0.1, 1/0.5/0.25 or j^-2");
  }
}

ProductWeights ProductWeights::parse(std::string_view text) {
  constexpr std::string_view kDecay = "j^-";
  if (text.starts_with(kDecay)) {
    ProductWeights weights;
    weights.decay_ = parse_real(text.substr(kDecay.size()), "--weights: the exponent");
    if (*weights.decay_ < 0) refuse("--weights: write one minus sign, as in j^-2");
    return weights;
  }
  std::vector<double> values;
  for (const auto item : split(text, '/')) values.push_back(parse_real(item, "--weights"));
  return ProductWeights{std::move(values)};
}

std::vector<double> ProductWeights::first(std::size_t dimension) const {
  std::vector<double> weights(dimension);
  for (std::size_t j = 0; j < dimension; ++j) {
    weights[j] = decay_ ? std::pow(static_cast<double>(j + 1), -*decay_)
                        : values_[std::min(j, values_.size() - 1)];
  }
  return weights;
}

std::string ProductWeights::text() const {
  return decay_ ? fmt::format("j^-{}", *decay_) : fmt::format("{}", fmt::join(values_, "/"));
}

double bernoulli_scale(int alpha) {
  if (alpha < 2 || alpha > 8 || alpha % 2 != 0) {
    refuse("the smoothness of P_alpha must be 2, 4, 6 or 8, not {}", alpha);
  }
  double scale = alpha % 4 == 0 ? -1 : 1;
  for (int k = 1; k <= alpha; ++k) scale *= 2 * std::numbers::pi / k;
  return scale;
}

std::vector<double> omega_table(std::uint64_t n, int alpha) {
  const double scale = bernoulli_scale(alpha);
  std::vector<double> table(n);
  for (std::uint64_t k = 0; k < n; ++k) {
    const auto residue = static_cast<double>(k);
    DoubleDouble factor = 1;
    factor_multiplier(alpha)({&residue, 1}, static_cast<double>(n), scale, {&factor, 1});
    table[k] = (factor - 1).value();
  }
  return table;
}

bool p_alpha_is_finite(int alpha, std::span<const double> weights) {
  constexpr double kMaxLog10 = 280;
  const double omega_at_zero = omega_table(1, alpha).front();
  double log10_term = 0;
  for (const double weight : weights) log10_term += std::log10(1 + weight * omega_at_zero);
  return log10_term <= kMaxLog10;
}

double lattice_p_alpha(const LatticeRule& rule, int alpha, std::span<const double> weights,
                       const Stop& stop) {
  const double scale = bernoulli_scale(alpha);
  const std::uint64_t n = rule.n;
  // Points i and n - i have the same term.
  const std::uint64_t half = n / 2 + 1;
  const auto block_sum = [&](std::uint64_t block) {
    const std::uint64_t first = block * kBlockPoints;
    std::vector<DoubleDouble> products(std::min(kBlockPoints, half - first), 1.0);
    std::vector<double> residues(products.size());
    for (std::size_t j = 0; j < rule.z.size(); ++j) {
      const std::uint64_t step = rule.z[j] % n;
      auto residue = static_cast<std::uint64_t>(UInt128{first} * step % n);
      for (double& entry : residues) {
        entry = static_cast<double>(static_cast<std::int64_t>(residue));
        residue = std::min(residue + step, residue + step - n);
      }
      factor_multiplier(alpha)(residues, static_cast<double>(n), scale * weights[j], products);
    }
    DoubleDouble sum;
    for (std::size_t k = 0; k < products.size(); ++k) {
      sum += (products[k] - 1) * (first + k == 0 || 2 * (first + k) == n ? 1 : 2);
    }
    return sum;
  };
  return mean_or_zero(ordered_sum((half + kBlockPoints - 1) / kBlockPoints, block_sum, stop), n);
}

double net_p_alpha(const DigitalNet& net, int alpha, std::span<const double> weights,
                   const Stop& stop) {
  // A factor depends only on the weight and on the bit width of the coordinate.
  std::vector<std::array<DoubleDouble, kPointBits + 1>> factors(net.matrices.size());
  const DoubleDouble mu = DoubleDouble{1} / (1 - std::ldexp(1.0, 1 - alpha));
  for (std::size_t j = 0; j < factors.size(); ++j) {
    for (int width = 0; width <= kPointBits; ++width) {
      const double decay = width == 0 ? 0 : std::ldexp(1.0, (width - kPointBits) * (alpha - 1));
      factors[j][width] = 1 + (mu - (mu + 1) * decay) * weights[j];
    }
  }
  const std::uint64_t n = net_capacity(net);
  const PointSetPtr points = net_points(net, n);
  const std::uint64_t block_points = std::min(kBlockPoints, n);
  const auto block_sum = [&](std::uint64_t block) {
    std::vector<double> rows(block_points * factors.size());
    points->fill(block * block_points, rows);
    std::vector<DoubleDouble> products(block_points, 1.0);
    for (std::size_t j = 0; j < factors.size(); ++j) {
      for (std::size_t i = 0; i < block_points; ++i) {
        const auto bits = static_cast<std::uint64_t>(rows[i * factors.size() + j] * 0x1p52);
        products[i] *= factors[j][std::bit_width(bits)];
      }
    }
    DoubleDouble sum;
    for (const DoubleDouble product : products) sum += product - 1;
    return sum;
  };
  return mean_or_zero(ordered_sum(n / block_points, block_sum, stop), n);
}

}  // namespace rngscope
