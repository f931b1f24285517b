#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "rngscope/tests_stat/smallcrush/crush_stream.hpp"
#include "rngscope/tests_stat/statistic.hpp"

/// The tests of TestU01 (L'Ecuyer and Simard), with its parameter names: n is the sample size, and
/// a test drops the r leading bits of each u, then keeps s bits or an integer below d.
///
/// Each has the names of its statistics, the number of words that it reads on average, and run().
namespace rngscope::crush {

struct Measurement {
  /// What the verdict rests on. Where TestU01 applies Pearson's law to classes that expect as few
  /// as 10, this is the G-test of the same counts, which holds out to the failing threshold.
  Statistic statistic;
  double p = 0;  ///< TestU01's p-value: the right tail, suspect near 0 and near 1.
};

using Measurements = std::vector<Measurement>;
using Names = std::vector<std::string>;

/// Repeats among the spacings of n points in d^t cells. Poisson with mean n^3 / (4 d^t).
struct BirthdaySpacings {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;
  std::size_t t = 0;

  [[nodiscard]] static Names statistics() { return {"repeated spacings"}; }
  [[nodiscard]] double words() const { return static_cast<double>(n * t); }
  [[nodiscard]] Measurements run(Stream& stream) const;
};

/// Points that fall in an occupied one of d^t cells. Poisson, for n far below d^t.
struct Collision {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;
  std::size_t t = 0;

  [[nodiscard]] static Names statistics() { return {"collisions"}; }
  [[nodiscard]] double words() const { return static_cast<double>(n * t); }
  [[nodiscard]] Measurements run(Stream& stream) const;
};

/// The lengths of n gaps between visits to [0, 1/d). Geometric.
struct Gap {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;

  [[nodiscard]] static Names statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const { return static_cast<double>(n * d); }
  [[nodiscard]] Measurements run(Stream& stream) const;
};

/// Distinct values in n hands of k integers below d <= 64.
struct SimpPoker {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;
  std::size_t k = 0;

  [[nodiscard]] static Names statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const { return static_cast<double>(n * k); }
  [[nodiscard]] Measurements run(Stream& stream) const;
};

/// Draws until each integer below d has appeared, n times. A collector gives up after kMostDraws.
struct CouponCollector {
  static constexpr std::size_t kMostDraws = 61;
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;

  [[nodiscard]] static Names statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const;
  [[nodiscard]] Measurements run(Stream& stream) const;
};

/// n maxima of t uniforms, whose t-th powers are uniform: in d classes, and by Anderson-Darling.
struct MaxOft {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;
  std::size_t t = 0;

  [[nodiscard]] static Names statistics() { return {"chi-square", "AD"}; }
  [[nodiscard]] double words() const { return static_cast<double>(n * t); }
  [[nodiscard]] Measurements run(Stream& stream) const;
};

/// How many of k uniforms fall in [0, 1/d), n times. Binomial.
struct WeightDistrib {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;
  std::size_t k = 0;

  [[nodiscard]] static Names statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const { return static_cast<double>(n * k); }
  [[nodiscard]] Measurements run(Stream& stream) const;
};

/// The ranks of n square binary matrices. Each row starts on a new word.
struct MatrixRank {
  std::size_t n = 0;
  int r = 0;
  int s = 0;
  std::size_t size = 0;

  [[nodiscard]] static Names statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const;
  [[nodiscard]] Measurements run(Stream& stream) const;
};

/// The Hamming weights of n pairs of successive blocks of `length` bits, a multiple of s.
struct HammingIndep {
  std::size_t n = 0;
  int r = 0;
  int s = 0;
  std::size_t length = 0;

  [[nodiscard]] static Names statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const;
  [[nodiscard]] Measurements run(Stream& stream) const;
};

/// n walks of an even number of steps, one a bit: their steps up (H), maximum (M), time above zero
/// (J), returns to zero (R) and changes of sign (C). Each walk starts on a new word.
struct RandomWalk1 {
  std::size_t n = 0;
  int r = 0;
  int s = 0;
  std::size_t length = 0;

  [[nodiscard]] static Names statistics() { return {"H", "M", "J", "R", "C"}; }
  [[nodiscard]] double words() const;
  [[nodiscard]] Measurements run(Stream& stream) const;
};

using Test = std::variant<BirthdaySpacings, Collision, Gap, SimpPoker, CouponCollector, MaxOft,
                          WeightDistrib, MatrixRank, HammingIndep, RandomWalk1>;

/// floor(d * frac(2^r u)).
[[nodiscard]] constexpr std::uint32_t integer_below(std::uint32_t d, std::uint32_t word, int r) {
  return static_cast<std::uint32_t>(std::uint64_t{word << r} * d >> 32);
}
/// The s bits that follow the first r.
[[nodiscard]] constexpr std::uint32_t bits_after(int r, int s, std::uint32_t word) {
  return word << r >> (32 - s);
}
/// Words that `bits` bits take at s bits a word.
[[nodiscard]] constexpr std::size_t words_for(std::size_t bits, int s) {
  return (bits + static_cast<std::size_t>(s) - 1) / static_cast<std::size_t>(s);
}

/// TestU01 merges classes until each expects this many.
inline constexpr double kMinClassCount = 10;

/// Pearson's chi-square, with neighbouring classes merged from the left.
[[nodiscard]] Measurement chi_square(std::span<const std::uint64_t> counts,
                                     std::span<const double> probabilities);
/// A Poisson count. TestU01 reports the right tail if it is the smaller, else 1 - the left.
[[nodiscard]] Measurement poisson(std::uint64_t count, double mean);

}  // namespace rngscope::crush
