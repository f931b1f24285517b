#include "rngscope/tests_stat/fit/likeliest_rounding.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace rngscope {
namespace {

struct ValueCount {
  double value = 0;
  double count = 0;
};

std::vector<ValueCount> count_values(std::span<const double> values) {
  std::vector<double> sorted{values.begin(), values.end()};
  std::erase_if(sorted, [](double x) { return !std::isfinite(x); });
  hwy::Sorter{}(sorted.data(), sorted.size(), hwy::SortAscending{});
  std::vector<ValueCount> counts;
  for (const double x : sorted) {
    if (counts.empty() || counts.back().value != x) counts.push_back({x, 0});
    ++counts.back().count;
  }
  return counts;
}

/// Up to a term that is the same for every rounding.
double log_likelihood(const Law& law, const Rounding& rounding,
                      std::span<const ValueCount> counts) {
  // So many cells are so narrow that the density is the same throughout each.
  const bool by_width = counts.size() > 1U << 16;
  double sum = 0;
  for (const auto& [value, count] : counts) {
    const RoundingCell cell = rounding.cell(value);
    sum += count * std::log(std::max(by_width ? cell.high - cell.low : mass_of(law, cell), 1e-300));
  }
  return sum;
}

/// A few whole numbers are a discrete law, and one value is no law at all.
bool is_too_coarse(const Law& law, const Rounding& rounding) {
  return typical_mass(law, rounding) > (rounding.to_whole_numbers() ? kCoarseRounding : 0.5);
}

}  // namespace

double mass_of(const Law& law, RoundingCell cell) {
  if (std::isinf(cell.low) && std::isinf(cell.high)) return 0;
  if (std::isinf(cell.low)) return law.cdf(cell.high);
  if (std::isinf(cell.high)) return law.survival(cell.low);
  const double below = law.cdf(cell.low);
  return below < 0.5 ? law.cdf(cell.high) - below
                     : law.survival(cell.low) - law.survival(cell.high);
}

double typical_mass(const Law& law, const Rounding& rounding) {
  // The lightest of three cells, since a peak of the density may make any one of them heavy.
  double mass = 1;
  for (const double u : {0.3, 0.5, 0.7})
    mass = std::min(mass, mass_of(law, rounding.cell(rounding.rounded(law.quantile(u)))));
  return mass;
}

Rounding likeliest_rounding(const Law& law, std::span<const double> values) {
  Rounding best{values};
  std::vector<Rounding> rivals = best.rivals(values);
  std::erase_if(rivals, [&](const Rounding& rival) { return is_too_coarse(law, rival); });
  if (is_too_coarse(law, best)) best.forget_decimals();
  if (rivals.empty()) return best;
  const std::vector<ValueCount> counts = count_values(values);
  double best_score = log_likelihood(law, best, counts);
  for (const Rounding& rival : rivals) {
    const double score = log_likelihood(law, rival, counts) - rival.evidence_needed();
    if (score <= best_score) continue;
    best = rival;
    best_score = score;
  }
  return best;
}

}  // namespace rngscope
