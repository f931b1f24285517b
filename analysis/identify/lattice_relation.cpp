#include "rngscope/analysis/identify/lattice_relation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "rngscope/analysis/lattice/small_reduction.hpp"
#include "rngscope/analysis/probability/tails.hpp"

namespace rngscope {
namespace {

using Relation = std::vector<std::int64_t>;
using Steps = std::span<const std::uint64_t>;

struct Attempt {
  std::size_t dimension;
  std::size_t windows;
  int precision;  ///< Leading bits of each output that are trusted.
};

// The outputs are used once each: to learn, then to screen the candidates, then to confirm.
constexpr std::size_t kLearningSteps = 128;
constexpr std::size_t kScreeningSteps = 192;
/// A window confirms a relation if h . steps is within 1/8 of an integer.
constexpr std::uint64_t kNear = std::uint64_t{1} << 61;

std::vector<Relation> candidates(Steps steps, const Attempt& attempt, int precision) {
  const std::size_t t = attempt.dimension;
  const std::size_t size = t + attempt.windows;
  std::vector<Relation> basis(size, Relation(size));
  for (std::size_t j = 0; j < attempt.windows; ++j) {
    basis[j][t + j] = std::int64_t{1} << precision;
    for (std::size_t i = 0; i < t; ++i)
      basis[attempt.windows + i][t + j] =
          static_cast<std::int64_t>(steps[i + j] >> (64 - precision));
  }
  for (std::size_t i = 0; i < t; ++i) basis[attempt.windows + i][i] = 1;
  lll_reduce_small(basis);

  for (Relation& row : basis) row.resize(t);
  std::erase(basis, Relation(t));
  return basis;
}

/// ln P[as many windows confirm h, on a perfect source]. Given the earlier outputs, the last term
/// is uniform on a grid of spacing gcd(h_last, R) / R, so a window confirms with probability at
/// most 1/4 plus that spacing.
double log_confirmation(const Relation& h, Steps steps, const Outputs& outputs) {
  const std::size_t windows = steps.size() - h.size() + 1;
  std::uint64_t confirmed = 0;
  for (std::size_t n = 0; n < windows; ++n) {
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < h.size(); ++i)
      sum += static_cast<std::uint64_t>(h[i]) * steps[n + i];
    confirmed += distance_to_integer(sum) < kNear ? 1 : 0;
  }
  const auto last = static_cast<std::uint64_t>(
      std::abs(*std::find_if(h.rbegin(), h.rend(), [](std::int64_t c) { return c != 0; })));
  const std::uint64_t divisor = std::gcd(last, (outputs.range.max - outputs.range.min) % last + 1);
  const double chance = std::min(1.0, 0.25 + static_cast<double>(divisor) / outputs.range_size());
  return binomial_tails(confirmed, windows, chance).log_upper;
}

template <class A, class B>
double dot(const A& a, const B& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0, std::plus{}, [](auto x, auto y) {
    return static_cast<double>(x) * static_cast<double>(y);
  });
}

/// log2 of the volume that independent vectors span, by Gram-Schmidt; absent if they are dependent.
std::optional<double> volume_log2(const std::vector<Relation>& relations) {
  std::vector<std::vector<double>> orthogonal;
  double sum = 0;
  for (const Relation& h : relations) {
    std::vector<double> rest(h.begin(), h.end());
    for (const auto& earlier : orthogonal) {
      const double along = dot(rest, earlier) / dot(earlier, earlier);
      for (std::size_t i = 0; i < rest.size(); ++i) rest[i] -= along * earlier[i];
    }
    if (dot(rest, rest) < 1e-9) return std::nullopt;
    sum += std::log2(dot(rest, rest)) / 2;
    orthogonal.push_back(std::move(rest));
  }
  return sum;
}

/// The modulus whose lattices typically have a shortest vector of this length: the volume of the
/// ball of that radius.
double typical_modulus_log2(double length, std::size_t dimension) {
  const double half = static_cast<double>(dimension) / 2;
  return (half * std::log(std::numbers::pi * length * length) - log_factorial(half)) /
         std::numbers::ln2;
}

Relation trimmed(Relation h) {
  while (h.back() == 0) h.pop_back();
  h.erase(h.begin(), std::ranges::find_if(h, [](std::int64_t c) { return c != 0; }));
  return h;
}

Structure describe(const std::vector<Relation>& relations, double log_p) {
  const Relation& shortest = relations.front();
  const std::size_t t = shortest.size();
  const double length = std::sqrt(dot(shortest, shortest));
  const double typical = typical_modulus_log2(length, t);
  Structure found{.kind = StructureKind::lattice,
                  .log10_p = log_p / std::numbers::ln10,
                  .relation = trimmed(shortest)};
  // All t relations span the dual lattice, whose volume is the modulus.
  if (relations.size() == t) found.modulus_log2 = volume_log2(relations);
  if (!found.modulus_log2 && typical > kShortRelationLog2) found.modulus_log2 = typical;
  found.defect = typical <= kShortRelationLog2 || *found.modulus_log2 <= kCoarseModulusLog2;

  const std::string planes = fmt::format("{} successive outputs lie on planes 1/{:.3g} apart",
                                         found.relation.size(), length);
  found.description =
      found.modulus_log2 ? fmt::format("A congruential generator with a modulus near 2^{:.0f}: {}.",
                                       *found.modulus_log2, planes)
                         : fmt::format("A very short linear relation: {}.", planes);
  if (!found.defect) found.description += " That lattice is too fine to count as a defect.";
  return found;
}

std::optional<Structure> search(const Outputs& outputs, const Attempt& attempt) {
  constexpr double kScreeningLogP = -20;
  constexpr double kSearches = 2;
  if (outputs.values.size() < kFewestOutputs) return std::nullopt;
  const std::vector<std::uint64_t> all = outputs.steps(1);
  const Steps steps{all};
  auto relations = candidates(steps.first(kLearningSteps), attempt,
                              std::min(attempt.precision, outputs.range.bits()));
  std::erase_if(relations, [&](const Relation& h) {
    return log_confirmation(h, steps.subspan(kLearningSteps, kScreeningSteps), outputs) >
           kScreeningLogP;
  });
  if (relations.empty()) return std::nullopt;
  std::ranges::stable_sort(relations, {}, [](const Relation& h) { return dot(h, h); });
  const double log_p =
      log_confirmation(relations.front(), steps.subspan(kLearningSteps + kScreeningSteps), outputs);
  if (log_p > kScreeningLogP) return std::nullopt;
  return describe(relations, log_p + std::log(kSearches));
}

/// The shortest relation is among many outputs, but one among three is what a user can picture.
void mention_triples(const Outputs& outputs, Structure& found) {
  if (found.relation.size() <= 3) return;
  const auto triples = search(outputs, {.dimension = 3, .windows = 8, .precision = 28});
  if (!triples || triples->relation.size() != 3) return;
  found.description += fmt::format(" Triples lie on planes 1/{:.3g} apart, with normal ({}).",
                                   std::sqrt(dot(triples->relation, triples->relation)),
                                   fmt::join(triples->relation, ", "));
}

}  // namespace

std::optional<Structure> find_lattice(const Outputs& outputs) {
  constexpr double kSmallAttemptReach = 100;
  auto small = search(outputs, {.dimension = 12, .windows = 10, .precision = 28});
  if (small && small->modulus_log2 <= kSmallAttemptReach) {
    mention_triples(outputs, *small);
    return small;
  }
  auto large = search(outputs, {.dimension = 24, .windows = 16, .precision = 28});
  return large ? large : small;
}

std::optional<Structure> find_fine_lattice(const Outputs& outputs) {
  return search(outputs, {.dimension = 40, .windows = 24, .precision = 20});
}

}  // namespace rngscope
