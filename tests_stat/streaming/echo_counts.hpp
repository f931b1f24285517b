#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "rngscope/tests_stat/streaming/fair_coins.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// A guess that one bit goes with `other_bit` of the word `lag` later, and the evidence so far.
struct Echo {
  /// As `bit`: each bit goes with the one `other_bit` places above it, cyclically. The lag is not
  /// 0.
  static constexpr int kEveryBit = -1;

  int bit = 0;
  int other_bit = 0;
  std::uint64_t lag = 1;
  double log_prior = 0;
  double excess = 0;  ///< Agreements less disagreements,
  double pairs = 0;   ///< in so many pairs of bits.

  [[nodiscard]] double log_odds() const {
    return log_prior + (pairs > 0 ? excess * excess / (2 * pairs) : 0);
  }
};

/// Keeps the `count` with the highest odds, best first.
void keep_likeliest(std::vector<Echo>& echoes, std::size_t count);

/// Exact counts for the echoes that a search proposes.
///
/// Statistic: the z-score of the echo whose bits agree most, or least, often.
/// Null law:  each count is exactly binomial, since its pairs form no cycle. The worst is corrected
///            for the echoes that were in the running when the counts began.
/// Structure: the echo that departs most from what the frequencies of its two bits explain.
/// Cost:      a transposition of the block, and then one operation for 64 words or more per echo.
class EchoCounts final : public StreamingTest {
 public:
  /// Counts all of `echoes`, which were chosen among `looks`, perhaps by the same data.
  EchoCounts(const std::vector<Echo>& echoes, double looks, const WordLayout& layout);
  /// Drops most of them in the first half of `bytes`, and then counts the rest afresh.
  [[nodiscard]] static EchoCounts screening(const std::vector<Echo>& echoes, std::uint64_t bytes,
                                            const WordLayout& layout);

  [[nodiscard]] std::uint64_t minimum_bytes() const override { return minimum_bytes_; }
  void consume(const Block& block) override;
  [[nodiscard]] std::vector<Statistic> statistics() override;
  [[nodiscard]] std::vector<Structure> structures() const override;
  [[nodiscard]] std::vector<double> log_p_by_bit() const override;
  /// The likeliest echo alone.
  [[nodiscard]] std::unique_ptr<StreamingTest> narrowed(std::size_t statistic) override;
  void fields(Archive& archive) override;

 private:
  struct Count {
    Echo echo;
    CoinFlips agreement;
    std::uint64_t earlier_ones = 0;  ///< These two are not counted while echoes are being dropped.
    std::uint64_t later_ones = 0;

    [[nodiscard]] double agreement_if_independent() const;
    /// In standard deviations of fair bits, which are the largest.
    [[nodiscard]] double unexplained_z() const;
  };

  void start_counts(const std::vector<Echo>& echoes);
  void make_room(std::size_t units);
  void compare(Count& count, std::size_t end) const;
  [[nodiscard]] std::vector<Echo> likeliest(std::size_t count) const;
  [[nodiscard]] std::string describe(const Count& count) const;

  WordLayout layout_;
  std::vector<Count> counts_;
  double looks_;
  std::uint64_t minimum_bytes_ = 0;
  int cuts_left_ = 0;
  std::uint64_t bytes_ = 0;
  std::uint64_t next_offset_ = 0;
  /// The latest words without a gap, as one plane for each bit, in units of 64 words.
  std::vector<std::uint64_t> planes_;
  std::size_t stride_ = 0;
  std::size_t filled_ = 0;
};

}  // namespace rngscope::streaming
