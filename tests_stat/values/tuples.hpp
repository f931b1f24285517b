#pragma once

#include "rngscope/tests_stat/values/value_test.hpp"

namespace rngscope::values {

/// Pairs or triples of successive values. Where they would fill over 2^18 cells, neighbouring
/// values are first joined into 16 classes.
///
/// Worst successor: how often one value follows given ones, at every place. The likelihood ratio of
///                  Jeffreys' mixture to the null is a martingale, so its inverse bounds p (Ville).
///                  The worst is corrected for the number of cells.
/// All tuples:      G over tuples that do not overlap, against chi-square; both tails count.
class Tuples final : public ValueTest {
 public:
  struct Options {
    unsigned length = 2;
  };
  static constexpr TestDescription kDescription{
      "serial", "Which values follow which",
      "Some sequences of values come too often or too seldom, so earlier draws predict the next."};

  Tuples(const Options& options, const Alphabet& alphabet);

 private:
  void add(std::span<const std::uint32_t> offsets) override;
  [[nodiscard]] std::vector<Statistic> measure() override;
  void tallies(Archive& archive) override { archive(recent_, overlapping_, disjoint_); }

  [[nodiscard]] Statistic worst_successor() const;
  [[nodiscard]] std::string name_of_class(std::size_t index) const;

  std::size_t length_;
  std::uint32_t classes_;
  std::uint64_t scale_;  ///< An offset's class is offset * scale / 2^32.
  std::vector<double> class_law_;
  std::vector<std::uint32_t> recent_;  ///< The classes of the last length - 1 values.
  std::vector<std::uint64_t> overlapping_;
  std::vector<std::uint64_t> disjoint_;
};

}  // namespace rngscope::values
