#include "rngscope/analysis/probability/contingency.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>

#include "rngscope/analysis/probability/goodness_of_fit.hpp"

namespace rngscope {
namespace {

struct Pooled {
  ClassRange classes;
  double total = 0;
};
using Margin = std::vector<Pooled>;

Margin::iterator smallest(Margin& margin) {
  return std::ranges::min_element(margin, {}, &Pooled::total);
}

void pool_smallest(Margin& margin) {
  auto low = smallest(margin);
  if (low + 1 == margin.end() || (low != margin.begin() && low[-1].total < low[1].total)) --low;
  *low = {{low->classes.first, low[1].classes.last}, low->total + low[1].total};
  margin.erase(low + 1);
}

std::uint64_t count_in(const CountTable& table, ClassRange rows, ClassRange columns) {
  std::uint64_t count = 0;
  for (std::size_t i = rows.first; i <= rows.last; ++i) {
    for (std::size_t j = columns.first; j <= columns.last; ++j) count += table.at(i, j);
  }
  return count;
}

double williams_term(const Margin& margin, double total) {
  double sum = -1;
  for (const Pooled& pooled : margin) sum += total / pooled.total;
  return sum;
}

double log_choose(double n, double k) {
  return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

struct Margins {
  Margin rows;
  Margin columns;
  double total = 0;
};

/// Without the empty classes.
Margins margins_of(const CountTable& table) {
  Margins margins;
  auto& [rows, columns, total] = margins;
  for (std::size_t i = 0; i < table.rows; ++i) {
    const auto count = static_cast<double>(count_in(table, {i, i}, {0, table.columns - 1}));
    if (count > 0) rows.push_back({{i, i}, count});
    total += count;
  }
  for (std::size_t j = 0; j < table.columns; ++j) {
    const auto count = static_cast<double>(count_in(table, {0, table.rows - 1}, {j, j}));
    if (count > 0) columns.push_back({{j, j}, count});
  }
  return margins;
}

/// The smaller side of the most even cut.
Pooled smaller_half(const Margin& margin, double total) {
  Pooled best;
  double below = 0;
  for (std::size_t i = 0; i + 1 < margin.size(); ++i) {
    below += margin[i].total;
    const Pooled side =
        2 * below <= total
            ? Pooled{{margin[0].classes.first, margin[i].classes.last}, below}
            : Pooled{{margin[i + 1].classes.first, margin.back().classes.last}, total - below};
    if (side.total > best.total) best = side;
  }
  return best;
}

}  // namespace

std::optional<Dependence> test_independence_of_halves(const CountTable& table) {
  const auto [rows, columns, total] = margins_of(table);
  if (rows.size() < 2 || columns.size() < 2) return std::nullopt;
  const Pooled row = smaller_half(rows, total);
  const Pooled column = smaller_half(columns, total);
  const auto draws = static_cast<std::uint64_t>(row.total);
  const auto good = static_cast<std::uint64_t>(column.total);
  const auto all = static_cast<std::uint64_t>(total);
  const auto log_p = [&](std::uint64_t count) {
    const Tails tails = hypergeometric_tails(count, draws, good, all);
    return std::min(std::min(tails.log_lower, tails.log_upper) + std::numbers::ln2, 0.0);
  };
  if (log_p(std::min(draws, good)) > std::log(1e-9)) return std::nullopt;
  const std::uint64_t observed = count_in(table, row.classes, column.classes);
  return Dependence{.statistic = static_cast<double>(observed),
                    .degrees_of_freedom = 1,
                    .tails = {0, log_p(observed)},
                    .row = row.classes,
                    .column = column.classes,
                    .observed = observed,
                    .expected = row.total * column.total / total};
}

std::optional<Dependence> test_independence(const CountTable& table) {
  auto [rows, columns, total] = margins_of(table);
  if (rows.size() < 2 || columns.size() < 2) return std::nullopt;
  while (smallest(rows)->total * smallest(columns)->total < kMinExpectedCount * total) {
    if (rows.size() == 2 && columns.size() == 2) return std::nullopt;
    const bool by_row = columns.size() == 2 ||
                        (rows.size() > 2 && smallest(rows)->total < smallest(columns)->total);
    pool_smallest(by_row ? rows : columns);
  }
  Dependence found{.degrees_of_freedom = (rows.size() - 1) * (columns.size() - 1)};
  double largest = -1;
  for (const Pooled& row : rows) {
    for (const Pooled& column : columns) {
      const std::uint64_t observed = count_in(table, row.classes, column.classes);
      const double expected = row.total * column.total / total;
      const double excess = static_cast<double>(observed) - expected;
      const double term =
          (observed > 0 ? (expected + excess) * std::log1p(excess / expected) : 0) - excess;
      found.statistic += 2 * term;
      if (term <= largest) continue;
      largest = term;
      std::tie(found.row, found.column, found.observed, found.expected) =
          std::tie(row.classes, column.classes, observed, expected);
    }
  }
  const auto freedom = static_cast<double>(found.degrees_of_freedom);
  found.statistic =
      std::max(found.statistic, 0.0) /
      (1 + williams_term(rows, total) * williams_term(columns, total) / (6 * total * freedom));
  found.tails = chi_square_tails(found.statistic, freedom);
  return found;
}

Tails hypergeometric_tails(std::uint64_t count, std::uint64_t draws, std::uint64_t good,
                           std::uint64_t total) {
  const auto n = static_cast<double>(draws);
  const auto g = static_cast<double>(good);
  const auto bad = static_cast<double>(total - good);
  auto k = static_cast<double>(count);
  const double log_mass = log_choose(g, k) + log_choose(bad, n - k) - log_choose(g + bad, n);
  // The terms fall away from the mean, so that tail is summed.
  const bool is_high = k * (g + bad) >= n * g;
  double beyond = 0;
  for (double term = 1; term > 1e-17; k += is_high ? 1 : -1) {
    term *= is_high ? (g - k) * (n - k) / ((k + 1) * (bad - n + k + 1))
                    : k * (bad - n + k) / ((g - k + 1) * (n - k + 1));
    beyond += term;
  }
  const double far = std::min(log_mass + std::log1p(beyond), 0.0);
  const double near = std::log1p(-std::min(std::exp(log_mass) * beyond, 1 - 1e-16));
  return is_high ? Tails{near, far} : Tails{far, near};
}

}  // namespace rngscope
