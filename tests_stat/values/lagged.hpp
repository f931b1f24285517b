#pragma once

#include <array>

#include "rngscope/tests_stat/values/value_test.hpp"

namespace rngscope::values {

/// Sums x[n] +- x[n-a] and x[n] +- x[n-a] +- x[n-b] that favour a few residues modulo m, as when
/// the values are scaled from, or remainders of, a lagged Fibonacci generator. It runs once, on the
/// first 2^18 values.
///
/// Statistics: how often the best sum of two terms, and of three, is one of its k <= 8 commonest
///             residues, or its rarest.
/// Null law:   any such sum is independent and uniform, so the count of a given set of residues is
///             binomial. The bound is the union over all sets, lags and signs.
class Lagged final : public ValueTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "lagged", "Sums and differences of values up to 10,240 apart, modulo the range",
      "Each value follows, at least in part, from earlier ones, so it can be predicted."};

  Lagged(Options /*none*/, const Alphabet& alphabet);

  [[nodiscard]] bool satisfied() const override { return searched_; }
  void finish() override;
  [[nodiscard]] bool names_cause(std::size_t statistic) const override;
  [[nodiscard]] std::optional<Structure> structure(std::size_t statistic) const override;

  struct Relation {
    double log_p = 0;
    std::uint64_t hits = 0;
    bool always_holds = false;
    std::string description;
    std::vector<std::uint64_t> lags;

    void fields(Archive& archive) { archive(log_p, hits, always_holds, description, lags); }
  };

 private:
  void add(std::span<const std::uint32_t> offsets) override;
  [[nodiscard]] std::vector<Statistic> measure() override;
  void tallies(Archive& archive) override { archive(first_, searched_, best_[0], best_[1]); }

  std::vector<std::uint32_t> first_;
  bool searched_ = false;
  std::array<Relation, 2> best_;  ///< Of two terms, and of three.
};

}  // namespace rngscope::values
