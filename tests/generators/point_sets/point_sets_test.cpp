#include <gmock/gmock.h>

#include <algorithm>
#include <boost/random/sobol.hpp>
#include <cmath>
#include <set>

#include "rngscope/generators/point_sets/registry.hpp"
#include "support/refusal.hpp"
#include "support/simd_targets.hpp"

namespace rngscope {
namespace {

using ::testing::DoubleEq;
using ::testing::ElementsAre;
using ::testing::Pointwise;

std::vector<double> values_of(std::string_view spec, std::uint64_t seed = 1) {
  return tabulate(*make_point_set(spec, seed)).values;
}

std::vector<double> point_of(const PointSet& set, std::uint64_t index) {
  std::vector<double> point(set.dimension());
  set.fill(index, point);
  return point;
}

std::vector<double> point_of(std::string_view spec, std::uint64_t index) {
  return point_of(*make_point_set(spec, 1), index);
}

TEST(PointSets, SobolEqualsBoostsAfterTheOrigin) {
  for (const auto& [n, s] : {std::pair{4096, 16}, std::pair{64, 3667}}) {
    const auto values = values_of("sobol:n=" + std::to_string(n) + ",s=" + std::to_string(s));
    boost::random::sobol engine(s);
    std::vector<double> expected(values.size());
    std::generate(expected.begin() + s, expected.end(),
                  [&] { return static_cast<double>(engine()) * 0x1p-64; });
    EXPECT_TRUE(values == expected) << s;
  }
}

TEST(PointSets, NetsAreTheSameFromAnyStartOnEveryTarget) {
  for (const int s : {1, 3, 12, 67}) {
    const auto set = make_point_set("sobol:n=256,randomize=lms,s=" + std::to_string(s), 1);
    const std::vector<double> whole = tabulate(*set).values;
    test::for_each_simd_target([&] {
      std::vector<double> part(static_cast<std::size_t>(200 * s));
      set->fill(37, part);
      EXPECT_TRUE(std::equal(part.begin(), part.end(), whole.begin() + 37L * s)) << s;
    });
  }
}

TEST(PointSets, SobolMatchesSciPyInBothOrders) {
  EXPECT_THAT(point_of("sobol:n=1024,s=4", 1000),
              ElementsAre(0.2197265625, 0.0966796875, 0.5185546875, 0.6767578125));
  EXPECT_THAT(point_of("sobol:n=16,s=4,order=natural", 13),
              ElementsAre(0.6875, 0.8125, 0.4375, 0.9375));
  EXPECT_THAT(point_of("sobol:n=16,s=3,first=index", 13), ElementsAre(13.0 / 16, 0.6875, 0.8125));
  EXPECT_EQ(point_of("sobol:n=16,s=4,skip=985", 15), point_of("sobol:n=1024,s=4", 1000));
}

TEST(PointSets, FollowTheirDefinitions) {
  EXPECT_THAT(point_of("halton:n=1001,s=6", 1000),
              ElementsAre(95.0 / 1024, 760.0 / 2187, 16.0 / 3125, 2200.0 / 2401, 1240.0 / 1331,
                          2176.0 / 2197));
  EXPECT_THAT(point_of("hammersley:n=10,s=3", 7), ElementsAre(0.7, 7.0 / 8, 5.0 / 9));
  EXPECT_THAT(point_of("van-der-corput:n=200,base=10", 123), ElementsAre(0.321));
  EXPECT_THAT(point_of("korobov:n=101,a=12,s=3", 2),
              ElementsAre(2.0 / 101, 24.0 / 101, 86.0 / 101));
  EXPECT_THAT(point_of("lcg-tuples:m=16,a=5,c=3,s=3", 2),
              ElementsAre(2.0 / 16, 13.0 / 16, 4.0 / 16));
  EXPECT_THAT(point_of("grid:n=25,s=2", 7), ElementsAre(0.5, 0.3));
  // Index 5 has the digits (2, 1); Pascal's matrix takes them to (0, 1), and then to (1, 1).
  EXPECT_THAT(point_of("faure:n=9,s=3", 5), ElementsAre(7.0 / 9, 1.0 / 9, 4.0 / 9));
  EXPECT_THAT(values_of("net:s=2,columns=2/1/1/2"), ElementsAre(0, 0, .5, .25, .25, .5, .75, .75));
  // 1 / (x^3 + x + 1) = x^-3 + x^-5 + ..., and (x + 1) times it is x^-2 + x^-3 + ...
  EXPECT_THAT(point_of("polynomial-lattice:modulus=11,z=1/3", 1), ElementsAre(1.0 / 8, 3.0 / 8));
  // Modulo 3, x^2 / (x^2 + x + 2) = 1 + 2 x^-1 + 2 x^-2 + ...
  EXPECT_THAT(point_of("polynomial-lattice:base=3,modulus=14,z=3", 3), ElementsAre(8.0 / 9));
}

const std::vector<std::string> kRandomizations{"shift", "baker", "digital-shift", "lms", "nus"};

TEST(PointSets, AnyPointAndProjectionAgreeWithTheWhole) {
  for (const std::string set :
       {"sobol:n=100,s=3", "faure:n=100,s=3", "lattice:n=100,z=1/27/41", "hammersley:n=100,s=3",
        "grid:n=125,s=3", "random-points:n=100,s=3"}) {
    for (const auto* how : {"none", "baker", "lms", "nus"}) {
      const auto points = make_point_set(set + ",randomize=" + how, 7);
      const PointTable table = tabulate(*points);
      const auto swapped = points->project(std::vector<std::size_t>{2, 0});
      for (std::size_t i = 0; i < table.size(); ++i) {
        ASSERT_THAT(point_of(*points, i),
                    ElementsAre(table.at(i, 0), table.at(i, 1), table.at(i, 2)));
        ASSERT_THAT(point_of(*swapped, i), ElementsAre(table.at(i, 2), table.at(i, 0)));
      }
    }
  }
}

/// Pearson's statistic for one point over many seeds, on 7 x 7 cells, which no base here divides.
/// `zoom` looks at later digits.
double chi_square_of_point(const PointSetRecipe& recipe, std::uint64_t index, double zoom) {
  constexpr int kSeeds = 2450;
  std::vector<double> counts(49);
  for (int seed = 0; seed < kSeeds; ++seed) {
    const auto point = point_of(*randomize(recipe.points, recipe.randomization, seed), index);
    const auto cell = [&](double x) {
      return static_cast<std::size_t>(std::fmod(x * zoom, 1) * 7);
    };
    ++counts.at(7 * cell(point[0]) + cell(point[1]));
  }
  double statistic = 0;
  for (const double count : counts) statistic += (count - 50) * (count - 50) / 50;
  return statistic;
}

TEST(Randomizations, MakeEachPointUniform) {
  // With 48 degrees of freedom, each tail has less than 1e-5, and there are 160 statistics.
  for (const std::string set :
       {"sobol:n=8,s=2", "faure:n=9,s=2,base=3", "halton:n=8,s=2", "lattice:n=8,z=1/3"}) {
    for (const std::string& how : kRandomizations) {
      const PointSetRecipe recipe = read_point_set(set + ",randomize=" += how, 1);
      for (const std::uint64_t index : {0, 1, 4, 7}) {
        for (const double zoom : {1.0, 1e6}) {
          EXPECT_THAT(chi_square_of_point(recipe, index, zoom),
                      ::testing::AllOf(::testing::Gt(16), ::testing::Lt(103)))
              << set << ' ' << how << ' ' << index;
        }
      }
    }
  }
  EXPECT_GT(chi_square_of_point(read_point_set("sobol:n=8,s=2", 1), 1, 1), 1e4);
}

TEST(Randomizations, BakerFoldsTheShiftedPoints) {
  auto shifted = values_of("korobov:n=101,a=12,s=2,randomize=shift");
  for (double& x : shifted) x = 2 * std::min(x, 1 - x);
  EXPECT_THAT(values_of("korobov:n=101,a=12,s=2,randomize=baker"), Pointwise(DoubleEq(), shifted));
}

TEST(Randomizations, OnlyTheNestedScrambleIsNotLinear) {
  const auto xor_of_four = [](const std::string& how) {
    std::uint64_t sum = 0;
    for (const double x : values_of("sobol:n=4,s=1,randomize=" + how)) {
      sum ^= static_cast<std::uint64_t>(x * 0x1p52);
    }
    return sum;
  };
  EXPECT_EQ(xor_of_four("lms"), 0U);
  EXPECT_NE(xor_of_four("nus"), 0U);
  EXPECT_NE(values_of("sobol:n=4,s=1,randomize=lms"),
            values_of("sobol:n=4,s=1,randomize=digital-shift"));
}

TEST(Randomizations, NestedScrambleReachesEveryPermutationOfDigits) {
  std::set<std::vector<double>> permutations;
  for (int seed = 0; seed < 2000; ++seed) {
    auto values = values_of("van-der-corput:n=5,base=5,randomize=nus", seed);
    for (double& x : values) x = std::floor(5 * x);
    permutations.insert(values);
  }
  EXPECT_EQ(permutations.size(), 120U);
}

TEST(PointSets, RefuseBadSpecs) {
  EXPECT_TRUE(is_point_set("Sobol:nonsense"));
  EXPECT_TRUE(is_point_set("points:a.csv"));
  EXPECT_FALSE(is_point_set("mt19937"));
  EXPECT_REFUSED(values_of("sobol:n=8"), "s is missing");
  EXPECT_REFUSED(values_of("sobol:n=8,s=3668"), "file=PATH");
  EXPECT_REFUSED(values_of("sobol:n=9,s=2,first=index"), "power of 2");
  EXPECT_REFUSED(values_of("sobol:n=8,s=2,randomise=lms"), "randomize");
  EXPECT_REFUSED(values_of("sobol:n=2^40,s=2"), "memory");
  EXPECT_REFUSED(values_of("faure:n=8,s=2,base=4"), "prime");
  EXPECT_REFUSED(values_of("grid:n=10,s=2"), "such as 9");
  EXPECT_REFUSED(values_of("net:s=1,columns=4/1"), "more than 2 digits");
  EXPECT_REFUSED(values_of("net:s=1,columns=2/1,n=5"), "at most 2^2");
  EXPECT_REFUSED(values_of("polynomial-lattice:modulus=11,z=8"), "below 2^3");
}

}  // namespace
}  // namespace rngscope
