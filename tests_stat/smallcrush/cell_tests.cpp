#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/analysis/probability/goodness_of_fit.hpp"
#include "rngscope/analysis/sorting.hpp"
#include "rngscope/tests_stat/smallcrush/crush_tests.hpp"

namespace rngscope::crush {
namespace {

/// The cells of n points, in order. A point's first coordinate is its leading digit.
template <class Cell, class Points>
std::vector<Cell> sorted_cells(Stream& stream, const Points test) {
  std::vector<Cell> cells(test.n);
  for (Cell& cell : cells) {
    Cell digits = 0;
    for (const std::uint32_t word : stream.take(test.t)) {
      digits = digits * test.d + integer_below(test.d, word, test.r);
    }
    cell = digits;
  }
  sort_words(cells);
  return cells;
}

}  // namespace

Measurements BirthdaySpacings::run(Stream& stream) const {
  std::vector<std::uint64_t> days = sorted_cells<std::uint64_t>(stream, *this);
  std::uint64_t year = 1;
  for (std::size_t i = 0; i < t; ++i) year *= d;
  const std::uint64_t around = year - days.back() + days.front();
  for (std::size_t i = 0; i + 1 < n; ++i) days[i] = days[i + 1] - days[i];
  days.back() = around;
  sort_words(days);
  return {poisson(count_repeats<std::uint64_t>(days), std::pow(n, 3) / (4 * std::pow(d, t)))};
}

Measurements Collision::run(Stream& stream) const {
  const double cells = std::pow(d, t);
  const std::uint64_t collisions =
      cells <= 0x1p32 ? count_repeats<std::uint32_t>(sorted_cells<std::uint32_t>(stream, *this))
                      : count_repeats<std::uint64_t>(sorted_cells<std::uint64_t>(stream, *this));
  return {poisson(collisions, expected_collisions(static_cast<double>(n), cells))};
}

Measurements MaxOft::run(Stream& stream) const {
  std::vector<std::uint32_t> maxima(n);
  for (std::uint32_t& maximum : maxima) {
    std::uint32_t largest = 0;
    for (const std::uint32_t word : stream.take(t)) largest = std::max(largest, word << r);
    maximum = largest;
  }
  sort_words(maxima);
  std::vector<double> powers(n);
  std::vector<std::uint64_t> counts(d);
  for (std::size_t i = 0; i < n; ++i) {
    const double u = std::max<double>(maxima[i], 0.5) * 0x1p-32;
    double power = u;
    for (std::size_t j = 1; j < t; ++j) power *= u;
    powers[i] = power;
    ++counts[static_cast<std::size_t>(power * d)];
  }
  Measurement classes = chi_square(counts, std::vector<double>(d, 1.0 / d));
  // Over so many equal classes Pearson's own law holds in the tails, and needs no pooling.
  classes.statistic.tails = chi_square_tails(classes.statistic.value, d - 1);
  const auto [distance, tails] = anderson_darling(powers);
  // TestU01 takes the p-value as a new statistic, and so reports the left tail here.
  return {classes,
          {{.value = distance, .tails = tails, .detail = fmt::format("A^2 = {:.3f}", distance)},
           std::exp(tails.log_lower)}};
}

}  // namespace rngscope::crush
