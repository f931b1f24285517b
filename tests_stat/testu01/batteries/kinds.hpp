#pragma once

#include "rngscope/tests_stat/testu01/batteries/row.hpp"
#include "rngscope/tests_stat/testu01/bits/auto_cor.hpp"
#include "rngscope/tests_stat/testu01/bits/hamming_corr.hpp"
#include "rngscope/tests_stat/testu01/bits/hamming_indep.hpp"
#include "rngscope/tests_stat/testu01/bits/hamming_weight2.hpp"
#include "rngscope/tests_stat/testu01/bits/longest_head_run.hpp"
#include "rngscope/tests_stat/testu01/bits/matrix_rank.hpp"
#include "rngscope/tests_stat/testu01/bits/periods_in_strings.hpp"
#include "rngscope/tests_stat/testu01/bits/random_walk1.hpp"
#include "rngscope/tests_stat/testu01/bits/run_of_bits.hpp"
#include "rngscope/tests_stat/testu01/cells/birthday_spacings.hpp"
#include "rngscope/tests_stat/testu01/cells/collision.hpp"
#include "rngscope/tests_stat/testu01/cells/collision_over.hpp"
#include "rngscope/tests_stat/testu01/cells/collision_permut.hpp"
#include "rngscope/tests_stat/testu01/cells/max_oft.hpp"
#include "rngscope/tests_stat/testu01/cells/permutation.hpp"
#include "rngscope/tests_stat/testu01/cells/serial_over.hpp"
#include "rngscope/tests_stat/testu01/complexity/appearance_spacings.hpp"
#include "rngscope/tests_stat/testu01/complexity/fourier3.hpp"
#include "rngscope/tests_stat/testu01/complexity/lempel_ziv.hpp"
#include "rngscope/tests_stat/testu01/complexity/linear_comp.hpp"
#include "rngscope/tests_stat/testu01/pairs/close_pairs.hpp"
#include "rngscope/tests_stat/testu01/pairs/close_pairs_bit_match.hpp"
#include "rngscope/tests_stat/testu01/uniforms/coupon_collector.hpp"
#include "rngscope/tests_stat/testu01/uniforms/gap.hpp"
#include "rngscope/tests_stat/testu01/uniforms/gcd.hpp"
#include "rngscope/tests_stat/testu01/uniforms/run_of_uniforms.hpp"
#include "rngscope/tests_stat/testu01/uniforms/sample_corr.hpp"
#include "rngscope/tests_stat/testu01/uniforms/sample_mean.hpp"
#include "rngscope/tests_stat/testu01/uniforms/sample_prod.hpp"
#include "rngscope/tests_stat/testu01/uniforms/savir2.hpp"
#include "rngscope/tests_stat/testu01/uniforms/simp_poker.hpp"
#include "rngscope/tests_stat/testu01/uniforms/sum_collector.hpp"
#include "rngscope/tests_stat/testu01/uniforms/weight_distrib.hpp"

namespace rngscope::testu01 {

constexpr Kind kind_of(const SerialOver& /*test*/) {
  return {"SerialOver", "serial", "Counts of overlapping tuples in a coarse grid",
          "Some short patterns of outputs are too common, which biases anything that uses draws in "
          "groups."};
}
constexpr Kind kind_of(const CollisionOver& /*test*/) {
  return {
      "CollisionOver", "collision", "Collisions of overlapping tuples in a fine grid",
      "Tuples of outputs repeat too often or too seldom, which distorts hashing and rare events."};
}
constexpr Kind kind_of(const Collision& /*test*/) {
  return {
      "Collision", "collision", "Collisions of pairs in a fine grid",
      "Pairs of outputs repeat too often or too seldom, which distorts hashing and rare events."};
}
constexpr Kind kind_of(const BirthdaySpacings& /*test*/) {
  return {"BirthdaySpacings", "lattice", "Repeated spacings among points in a fine grid",
          "Tuples of outputs lie on a coarse lattice, so fine geometry in a simulation is wrong."};
}
constexpr Kind kind_of(const ClosePairs& /*test*/) {
  return {"ClosePairs", "lattice", "Distances of the nearest pairs of points in a cube",
          "Points come too close or not close enough, so fine geometry in a simulation is wrong."};
}
constexpr Kind kind_of(const ClosePairsBitMatch& /*test*/) {
  return {"ClosePairsBitMatch", "lattice", "Leading bits that the nearest two points share",
          "Points come too close or not close enough, so fine geometry in a simulation is wrong."};
}
constexpr Kind kind_of(const SimpPoker& /*test*/) {
  return {"SimpPoker", "combinatorial", "Distinct values in hands of small integers",
          "Small groups of draws hold too many or too few distinct values."};
}
constexpr Kind kind_of(const CouponCollector& /*test*/) {
  return {"CouponCollector", "combinatorial", "Draws until every value of a small set has appeared",
          "The time to see every outcome of a small set follows the wrong law."};
}
constexpr Kind kind_of(const Gap& /*test*/) {
  return {"Gap", "gap", "Gaps between visits to an interval",
          "Waiting times between rare events follow the wrong law."};
}
constexpr Kind kind_of(const RunOfUniforms& /*test*/) {
  return {"RunOfUniforms", "runs", "Lengths of rising or falling runs of uniforms",
          "Outputs rise or fall for too long or too briefly, so trends and records are wrong."};
}
constexpr Kind kind_of(const Permutation& /*test*/) {
  return {"Permutation", "combinatorial", "Orderings of successive outputs",
          "Some orderings of successive outputs are too common, which biases ranks and sorting by "
          "random keys."};
}
constexpr Kind kind_of(const CollisionPermut& /*test*/) {
  return {"CollisionPermut", "combinatorial", "Repeats among the orderings of long tuples",
          "Some orderings of successive outputs are too common, which biases ranks and sorting by "
          "random keys."};
}
constexpr Kind kind_of(const MaxOft& /*test*/) {
  return {
      "MaxOft", "uniformity", "Maxima of t uniforms, by chi-square and by Anderson-Darling",
      "Maxima of successive outputs follow the wrong law, so estimates of extremes are biased."};
}
constexpr Kind kind_of(const SampleProd& /*test*/) {
  return {"SampleProd", "uniformity", "Products of t uniforms",
          "Products of successive outputs follow the wrong law, as gamma and Poisson variates then "
          "do."};
}
constexpr Kind kind_of(const SampleMean& /*test*/) {
  return {
      "SampleMean", "uniformity", "Means of a few uniforms",
      "Sums of successive outputs follow the wrong law, so averages and their errors are wrong."};
}
constexpr Kind kind_of(const SampleCorr& /*test*/) {
  return {"SampleCorr", "correlation", "Correlation of uniforms at a short lag",
          "Nearby outputs are correlated, so error estimates are wrong."};
}
constexpr Kind kind_of(const AppearanceSpacings& /*test*/) {
  return {"AppearanceSpacings", "compression",
          "Distances between repeats of a block of bits: Maurer's test",
          "Blocks of bits come back too soon or too late, so the output is not as varied as it "
          "should be."};
}
constexpr Kind kind_of(const WeightDistrib& /*test*/) {
  return {"WeightDistrib", "frequency", "Visits to an interval in groups of 256 draws",
          "Counts of events over 256 trials are not binomial."};
}
constexpr Kind kind_of(const SumCollector& /*test*/) {
  return {
      "SumCollector", "uniformity", "Draws until their sum passes 10",
      "Sums of successive outputs follow the wrong law, so averages and their errors are wrong."};
}
constexpr Kind kind_of(const MatrixRank& /*test*/) {
  return {"MatrixRank", "linearity", "Ranks of binary matrices",
          "The bits obey linear relations, which breaks random binary matrices and codes."};
}
constexpr Kind kind_of(const Savir2& /*test*/) {
  return {"Savir2", "combinatorial", "Chains of integers, each drawn up to the one before",
          "Draws whose range depends on earlier draws follow the wrong law."};
}
constexpr Kind kind_of(const GCD& /*test*/) {
  return {"GCD", "combinatorial", "Greatest common divisors of pairs of integers",
          "Successive integers share factors too often or too seldom."};
}
constexpr Kind kind_of(const RandomWalk1& /*test*/) {
  return {"RandomWalk1", "random-walk", "Five statistics of random walks",
          "Random walks driven by these bits go too far or not far enough."};
}
constexpr Kind kind_of(const LinearComp& /*test*/) {
  return {"LinearComp", "linearity", "Jumps in the linear complexity of one bit",
          "The bits obey linear relations, which breaks random binary matrices and codes."};
}
constexpr Kind kind_of(const LempelZiv& /*test*/) {
  return {"LempelZiv", "compression", "Phrases in a Lempel-Ziv parse of the bits",
          "Blocks of bits come back too soon or too late, so the output is not as varied as it "
          "should be."};
}
constexpr Kind kind_of(const Fourier3& /*test*/) {
  return {"Fourier3", "spectral", "Mean power spectrum of many strings of bits",
          "The bits have periodic parts, so noise made from them is not white."};
}
constexpr Kind kind_of(const LongestHeadRun& /*test*/) {
  return {"LongestHeadRun", "runs", "Longest runs of ones in long strings of bits",
          "Runs of equal bits are too long or too short, so streaks of coin flips are wrong."};
}
constexpr Kind kind_of(const PeriodsInStrings& /*test*/) {
  return {"PeriodsInStrings", "serial", "Ways in which short strings of bits overlap themselves",
          "Short strings of bits repeat within themselves too often or too seldom."};
}
constexpr Kind kind_of(const HammingWeight2& /*test*/) {
  return {"HammingWeight2", "frequency", "Ones in blocks of a million bits",
          "The share of ones in long blocks varies too much or too little."};
}
constexpr Kind kind_of(const HammingCorr& /*test*/) {
  return {"HammingCorr", "hamming", "Correlation of the Hamming weights of successive blocks",
          "The share of ones in one block of bits tells about the next."};
}
constexpr Kind kind_of(const HammingIndep& /*test*/) {
  return {"HammingIndep", "hamming", "Independence of the Hamming weights of successive blocks",
          "The share of ones in one block of bits tells about the next."};
}
constexpr Kind kind_of(const RunOfBits& /*test*/) {
  return {"RunOfBits", "runs", "Lengths and number of runs of equal bits",
          "Runs of equal bits are too long or too short, so streaks of coin flips are wrong."};
}
constexpr Kind kind_of(const AutoCor& /*test*/) {
  return {
      "AutoCor", "correlation", "Agreement of bits a short lag apart",
      "Nearby bits agree too often or too seldom, so coin flips made from them are correlated."};
}

}  // namespace rngscope::testu01
