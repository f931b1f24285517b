#include <gmock/gmock.h>
#include <tbb/task_arena.h>

#include <cmath>
#include <numeric>

#include "reference_figures.hpp"
#include "rngscope/analysis/discrepancy/l2_discrepancy.hpp"
#include "rngscope/analysis/discrepancy/p_alpha.hpp"
#include "rngscope/analysis/discrepancy/star_discrepancy.hpp"
#include "rngscope/analysis/point_sets/lattice_search.hpp"
#include "rngscope/analysis/point_sets/lattice_spectral.hpp"
#include "rngscope/analysis/point_sets/t_value.hpp"
#include "rngscope/core/digits.hpp"
#include "rngscope/generators/point_sets/lattice_points.hpp"
#include "rngscope/generators/point_sets/registry.hpp"
#include "support/refusal.hpp"
#include "support/simd_targets.hpp"

namespace rngscope {
namespace {

constexpr double kNoLimit = 1e9;

PointTable table_of(std::string_view spec, std::uint64_t seed = 1) {
  return tabulate(*make_point_set(spec, seed));
}
LatticeRule rule_of(std::string_view spec) { return *make_point_set(spec, 1)->info().lattice; }

int counted_t(const PointTable& points, unsigned base, int m) {
  return t_value(*counted_partition(cells_of(points, base, m), base, m), kNoLimit).t;
}

TEST(L2Discrepancy, MatchesTheReference) {
  for (const auto& [spec, values] : test::kL2Figures) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      EXPECT_NEAR(l2_discrepancy(table_of(spec), kL2Kinds[k]) / values[k], 1, 1e-11) << spec << k;
    }
  }
}

TEST(L2Discrepancy, HasTheSameBitsOnEveryTargetAndThreadCount) {
  const PointTable points = table_of("halton:n=333,s=5");
  for (const L2Kind kind : kL2Kinds) {
    const double expected =
        tbb::task_arena{1}.execute([&] { return l2_discrepancy(points, kind); });
    test::for_each_simd_target([&] { EXPECT_EQ(l2_discrepancy(points, kind), expected); });
  }
}

// The squares are near 1e-10 and their terms near 1, so doubles alone would give six digits. What
// remains is the rounding of each kernel value, which evenly spaced points repeat n times.
TEST(L2Discrepancy, SurvivesCancellation) {
  const double n = RNGSCOPE_SANITIZED ? 3001 : 30011;
  const PointTable midpoints = table_of("grid:s=1,n=" + std::to_string(std::lround(n)));
  EXPECT_NEAR(l2_discrepancy(midpoints, L2Kind::star) * n * std::sqrt(12), 1, 1e-8);
  EXPECT_NEAR(l2_discrepancy(midpoints, L2Kind::centered) * n * std::sqrt(12), 1, 1e-8);
  EXPECT_NEAR(l2_discrepancy(midpoints, L2Kind::wrap_around) * n * std::sqrt(6), 1, 1e-8);
  EXPECT_NEAR(l2_discrepancy(midpoints, L2Kind::mixture) * n * std::sqrt(8), 1, 1e-8);
}

TEST(L2Discrepancy, ExpectationsAreMeansOverSeeds) {
  constexpr int kSeeds = 4000;
  const auto root_mean_square = [](const char* spec, L2Kind kind) {
    double sum = 0;
    for (int seed = 0; seed < kSeeds; ++seed)
      sum += std::pow(l2_discrepancy(table_of(spec, seed), kind), 2);
    return std::sqrt(sum / kSeeds);
  };
  const auto* lattice = "lattice:n=13,z=1/5/3,randomize=shift";
  for (const L2Kind kind : kL2Kinds) {
    EXPECT_NEAR(
        root_mean_square("random-points:n=13,s=3", kind) / random_l2_discrepancy(13, 3, kind), 1,
        0.03);
    EXPECT_NEAR(
        root_mean_square(lattice, kind) / shift_averaged_l2_discrepancy(rule_of(lattice), kind), 1,
        0.02);
  }
  EXPECT_NEAR(
      shift_averaged_l2_discrepancy(rule_of("korobov:n=1021,a=90,s=5"), L2Kind::wrap_around),
      0.03098184788855459, 1e-15);
}

TEST(StarDiscrepancy, MatchesTheReferenceAndLiesWithinItsBounds) {
  for (const auto& [spec, value] : test::kStarFigures) {
    const PointTable points = table_of(spec);
    EXPECT_NEAR(exact_star_discrepancy(points), value, 1e-14) << spec;
    if (points.dimension == 2) continue;
    const StarDiscrepancy bounds = star_bounds(points);
    EXPECT_LE(bounds.lower, value + 1e-14) << spec;
    EXPECT_GE(bounds.lower, 0.95 * value) << spec;
    EXPECT_GE(bounds.upper, value) << spec;
    EXPECT_LE(bounds.upper, value + 0.02) << spec;
  }
}

/// Tries every corner whose sides are coordinates of points, or 1.
double brute_force_star(const PointTable& points) {
  const std::size_t n = points.size();
  double worst = 0;
  for (std::size_t code = 0; code < integer_power(n + 1, static_cast<int>(points.dimension));
       ++code) {
    double volume = 1;
    std::vector<double> open(n, 1 / static_cast<double>(n));
    std::vector<double> closed = open;
    for (std::size_t j = 0, rest = code; j < points.dimension; ++j, rest /= n + 1) {
      const double side = rest % (n + 1) == n ? 1 : points.at(rest % (n + 1), j);
      volume *= side;
      for (std::size_t i = 0; i < n; ++i) {
        if (points.at(i, j) >= side) open[i] = 0;
        if (points.at(i, j) > side) closed[i] = 0;
      }
    }
    worst = std::max({worst, volume - std::reduce(open.begin(), open.end()),
                      std::reduce(closed.begin(), closed.end()) - volume});
  }
  return worst;
}

TEST(StarDiscrepancy, EqualsBruteForceWithAndWithoutTies) {
  for (int seed = 0; seed < 160; ++seed) {
    const int s = 1 + seed % 4;
    const int n = 1 + seed / 4 % (s < 3 ? 40 : 9);
    PointTable points =
        table_of("random-points:n=" + std::to_string(n) + ",s=" + std::to_string(s), seed);
    if (seed % 3 == 0) {
      for (double& x : points.values) x = std::round(x * 5) / 5;
    }
    const double expected = brute_force_star(points);
    EXPECT_NEAR(exact_star_discrepancy(points), expected, 1e-13) << seed;
    std::vector<std::size_t> all(s);
    std::iota(all.begin(), all.end(), 0);
    const StarDiscrepancy bounds = grid_star_bounds(points, all, 8);
    EXPECT_LE(bounds.lower, expected + 1e-13) << seed;
    EXPECT_GE(bounds.upper, expected - 1e-13) << seed;
  }
}

TEST(TValue, MatchesTheReferenceFromMatricesAndFromPoints) {
  for (auto [m, coordinates, t] : test::kTFigures) {
    for (auto& coordinate : coordinates) --coordinate;
    const auto set = make_point_set("sobol:s=28,n=2^" + std::to_string(m), 1)->project(coordinates);
    EXPECT_EQ(t_value(*matrix_partition(*set->info().net), kNoLimit).t, t);
    if (m == 10 || (coordinates.size() <= 4 && !RNGSCOPE_SANITIZED)) {
      EXPECT_EQ(counted_t(tabulate(*set), 2, m), t);
    }
  }
  EXPECT_EQ(
      t_value(*matrix_partition(*make_point_set("faure:n=5^6,s=5", 1)->info().net), kNoLimit).t, 0);
  EXPECT_EQ(
      t_value(*matrix_partition(*make_point_set("faure:n=81,s=4,base=3", 1)->info().net), kNoLimit)
          .t,
      3);
}

TEST(TValue, DigitalRandomizationsKeepIt) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    for (const std::string how : {"digital-shift", "lms", "nus"}) {
      EXPECT_EQ(counted_t(table_of("sobol:n=1024,s=5,randomize=" + how, seed), 2, 10), 3) << how;
      EXPECT_EQ(counted_t(table_of("hammersley:n=256,s=2,randomize=" + how, seed), 2, 8), 0) << how;
      EXPECT_EQ(counted_t(table_of("faure:n=243,s=3,randomize=" + how, seed), 3, 5), 0) << how;
    }
    EXPECT_GT(counted_t(table_of("sobol:n=1024,s=5,randomize=shift", seed), 2, 10), 3);
  }
}

TEST(TValue, SurvivesPrintedDigitsAndAdmitsABound) {
  PointTable points = table_of("sobol:n=1024,s=5");
  for (double& x : points.values) x = std::round(x * 1e6) / 1e6;
  EXPECT_EQ(counted_t(points, 2, 10), 3);
  const TValue bound = t_value(*counted_partition(cells_of(points, 2, 10), 2, 10), 1e-4);
  EXPECT_FALSE(bound.exact);
  EXPECT_GT(bound.t, 3);
}

TEST(PAlpha, MatchesTheReference) {
  for (const auto& [spec, alpha, weights, value] : test::kPAlphaFigures) {
    const LatticeRule rule = rule_of(spec);
    EXPECT_NEAR(
        lattice_p_alpha(rule, alpha, ProductWeights::parse(weights).first(rule.z.size())) / value,
        1, 1e-13)
        << spec;
  }
}

// In one dimension the dual lattice is the multiples of n, so P_alpha = 2 zeta(alpha) / n^alpha.
TEST(PAlpha, SurvivesCancellation) {
  for (const int alpha : {2, 4, 6, 8}) {
    const double expected = 2 * std::riemann_zeta(alpha) / std::pow(500, alpha);
    EXPECT_NEAR(lattice_p_alpha({500, {1}}, alpha, std::vector{1.0}) / expected, 1, 1e-8) << alpha;
  }
  EXPECT_REFUSED(lattice_p_alpha({500, {1}}, 3, std::vector{1.0}), "2, 4, 6 or 8");
  EXPECT_REFUSED(ProductWeights::parse("1/-2"), "positive");
}

TEST(LatticeSpectral, EqualsBruteForceWhateverTheComponents) {
  EXPECT_NEAR(lattice_spectral(101, std::vector<std::uint64_t>{1, 12, 43}).merit,
              0.7157893416389496, 1e-12);
  constexpr int kN = 36;
  for (int seed = 0; seed < 60; ++seed) {
    const std::vector<int> z{seed * 6 % kN, (seed * seed + 4) % kN, seed * 15 % kN};
    int shortest = kN * kN;
    for (int code = 0; code < 13 * 13 * 13; ++code) {
      const std::array h{code % 13 - 6, code / 13 % 13 - 6, code / 169 - 6};
      const int length = h[0] * h[0] + h[1] * h[1] + h[2] * h[2];
      if (length > 0 && (h[0] * z[0] + h[1] * z[1] + h[2] * z[2]) % kN == 0) {
        shortest = std::min(shortest, length);
      }
    }
    EXPECT_EQ(lattice_spectral(kN, std::vector<std::uint64_t>(z.begin(), z.end())).nu2,
              std::to_string(shortest))
        << seed;
  }
}

TEST(LatticeSearch, EveryComponentIsTheBestOfAll) {
  for (const std::uint64_t n : {2, 3, 101, 128, 243, 360, 1001}) {
    const LatticeSearch search{n, 4, ProductWeights::parse("j^-2"), n == 243 ? 6 : 2};
    const auto merit = [&](const LatticeRule& rule) {
      return lattice_p_alpha(rule, search.smoothness, search.weights.first(4));
    };
    LatticeRule rule = construct_component_by_component(search);
    const double korobov =
        merit(korobov_rule(n, search_korobov(search, KorobovCriterion::p_alpha), 4));
    for (; rule.z.size() > 1; rule.z.pop_back()) {
      const double found = merit(rule);
      for (std::uint64_t z = 1; z < n; ++z) {
        if (std::gcd(z, n) != 1) continue;
        rule.z.back() = z;
        ASSERT_LE(found, merit(rule) * (1 + 1e-12)) << n << ' ' << z;
        ASSERT_LE(korobov, merit(korobov_rule(n, z, 4)) * (1 + 1e-12)) << n << ' ' << z;
      }
    }
  }
}

TEST(LatticeSearch, FindsKnownLatticesAndRefusesHours) {
  // LatNet Builder's tutorial, and the Fibonacci lattice.
  const LatticeRule rule = construct_component_by_component({256, 3, ProductWeights{{0.7}}});
  EXPECT_NEAR(lattice_p_alpha(rule, 2, std::vector(3, 0.7)), 0.0239383, 1e-7);
  EXPECT_EQ(search_korobov({144, 2}, KorobovCriterion::p_alpha), 55U);
  const std::uint64_t a = search_korobov({101, 2}, KorobovCriterion::spectral);
  for (std::uint64_t other = 1; other < 101; ++other) {
    EXPECT_GE(lattice_spectral(101, std::vector<std::uint64_t>{1, a}).merit,
              lattice_spectral(101, std::vector<std::uint64_t>{1, other}).merit);
  }
  EXPECT_REFUSED(search_korobov({1 << 24, 10}, KorobovCriterion::p_alpha), "--allow-long");
}

}  // namespace
}  // namespace rngscope
