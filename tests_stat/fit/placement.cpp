#include "rngscope/tests_stat/fit/placement.hpp"

#include <algorithm>
#include <cmath>

namespace rngscope {
namespace {

/// Decimals so few that a value stands for more probability than this are not a continuous law.
constexpr double kCoarsestRounding = 1.0 / 16;

double zone_width(double end, const LawFacts& facts, bool single) {
  if (std::isinf(end)) return 0;
  const double relative =
      std::min(std::abs(end) * (single ? 0x1p-19 : 0x1p-40), (facts.max - facts.min) * 0x1p-19);
  return std::max(relative, single ? 0x1p-120 : 0x1p-1000);
}

}  // namespace

Placer::Placer(const Law& law, std::span<const double> first_values)
    : law_{law},
      median_{law.quantile(0.5)},
      rounding_{law.facts().discrete ? std::span<const double>{} : first_values},
      low_zone_{law.facts().min +
                zone_width(law.facts().min, law.facts(), rounding_.single_precision())},
      high_zone_{law.facts().max -
                 zone_width(law.facts().max, law.facts(), rounding_.single_precision())} {
  if (law.facts().discrete) return;
  // The lightest of three cells, since a peak of the density may make any one of them heavy.
  double mass = 1;
  for (const double u : {0.3, 0.5, 0.7}) {
    const double x = law.quantile(u);
    if (!std::isfinite(x)) continue;
    const RoundingCell cell = rounding_.cell(x);
    mass = std::min(mass, law.cdf(cell.high) - law.cdf(cell.low));
  }
  if (mass > kCoarsestRounding) rounding_.forget_decimals();
}

double Placer::unrounded(double x) const {
  constexpr double kSixDigits = 5e-6;
  static constexpr double kNudge = 0x1p-50;
  const LawFacts& facts = law_.facts();
  if (!facts.discrete || facts.integer || !std::isfinite(x) || law_.density(x) > 0) return x;
  const auto value_at = [this](double u) {
    return law_.quantile(std::clamp(u, kNudge, 1 - kNudge));
  };
  const double below = value_at(law_.cdf(x) - kNudge);
  const double above = value_at(law_.cdf(x) + kNudge);
  const double nearest = std::abs(x - below) < std::abs(x - above) ? below : above;
  return std::abs(x - nearest) <= kSixDigits * std::abs(nearest) ? nearest : x;
}

std::optional<std::string_view> Placer::objection(double x) const {
  const LawFacts& facts = law_.facts();
  if (std::isnan(x)) return "is not a number";
  if (std::isinf(x)) return "is infinite";
  if (facts.discrete) {
    if (x < facts.min || x > facts.max) return "is outside the law's range";
    if (facts.integer && x != std::floor(x)) return "is not a whole number";
    if (law_.density(x) == 0) return "has no probability, or less than 1e-50";
    return std::nullopt;
  }
  if (x >= facts.min && x < facts.max) return std::nullopt;
  const RoundingCell cell = rounding_.cell(x);
  if (cell.high < facts.min || cell.low > facts.max) return "is outside the law's range";
  if (facts.excludes_max && x == facts.max && !rounding_.prints_up_to(x)) {
    return "is the end of the range, which the law leaves out";
  }
  return std::nullopt;
}

Placement Placer::place(double x) const {
  const LawFacts& facts = law_.facts();
  if (facts.discrete) {
    const double mass = law_.density(x);
    return {std::max(law_.cdf(x) - mass, 0.0), mass, law_.survival(x)};
  }
  RoundingCell cell = rounding_.cell(x);
  Placement placed{.at_min = x < low_zone_ || cell.low <= facts.min,
                   .at_max = x > high_zone_ || cell.high >= facts.max};
  if (placed.at_min) cell = {facts.min, std::max(cell.high, low_zone_)};
  if (placed.at_max) cell = {std::min(cell.low, high_zone_), facts.max};
  if (x <= median_) {
    placed.below = law_.cdf(cell.low);
    placed.mass = std::max(law_.cdf(cell.high) - placed.below, 0.0);
    placed.above = 1 - placed.below - placed.mass;
  } else {
    placed.above = law_.survival(cell.high);
    placed.mass = std::max(law_.survival(cell.low) - placed.above, 0.0);
    placed.below = 1 - placed.above - placed.mass;
  }
  return placed;
}

}  // namespace rngscope
