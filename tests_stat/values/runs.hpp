#pragma once

#include "rngscope/tests_stat/values/value_test.hpp"

namespace rngscope::values {

/// Runs about the middle of the range, and ascending runs.
///
/// Changes of side: binomial with probability 1/2. The middle value of an odd range is passed over.
/// Ascending runs:  G against chi-square. The value that ends a run is dropped, which makes the
///                  lengths independent, with P[length >= k] = C(m, k) / m^k.
class Runs final : public ValueTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "order", "Runs of high and of low values, and ascending runs",
      "High and low values, or rises and falls, come in runs of the wrong lengths."};

  Runs(Options /*none*/, const Alphabet& alphabet);

 private:
  void add(std::span<const std::uint32_t> offsets) override;
  [[nodiscard]] std::vector<Statistic> measure() override;
  void tallies(Archive& archive) override {
    archive(off_middle_, changes_, was_high_, lengths_, length_, previous_);
  }

  std::uint64_t off_middle_ = 0;
  std::uint64_t changes_ = 0;
  std::uint32_t was_high_ = 0;
  std::vector<std::uint64_t> lengths_;
  std::uint32_t length_ = 0;
  std::uint32_t previous_ = 0;  ///< One more than the run's last offset; 0 between runs.
};

}  // namespace rngscope::values
