#pragma once

#include "rngscope/tests_stat/values/value_test.hpp"

namespace rngscope::values {

/// How often each value occurs.
///
/// Worst value:      binomial, corrected for the number of values.
/// Worst group:      binomial, corrected likewise: the values at either end of the range, every
///                   k-th value, and those with a given bit.
/// Engine bias:      see EngineBias.
/// Different values: their number is a sum of independent Bernoulli variables (Vatutin and
///                   Mikhailov, 1982), so Bennett's inequality bounds both of its tails.
/// All values:       G against chi-square; both tails count.
class Counts final : public ValueTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "frequency", "How often each value occurs; modulo and scaling bias",
      "The values do not come up as often as fair, independent draws would."};

  Counts(Options /*none*/, const Alphabet& alphabet);

  [[nodiscard]] bool names_cause(std::size_t statistic) const override;
  [[nodiscard]] std::optional<Structure> structure(std::size_t statistic) const override;

 private:
  void add(std::span<const std::uint32_t> offsets) override;
  [[nodiscard]] std::vector<Statistic> measure() override;
  void tallies(Archive& archive) override { archive(counts_); }

  [[nodiscard]] Statistic engine_bias();
  [[nodiscard]] Statistic worst_group();
  [[nodiscard]] Statistic different_values() const;

  std::vector<std::uint64_t> counts_;
  std::vector<Statistic> latest_;
  bool has_engine_ = false;
  std::optional<int> worst_bit_;  ///< If the worst group is that of a bit.
};

}  // namespace rngscope::values
