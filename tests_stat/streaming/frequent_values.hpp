#pragma once

#include "rngscope/tests_stat/streaming/value_sample.hpp"
#include "rngscope/tests_stat/streaming/watched_values.hpp"

namespace rngscope::streaming {

/// A value, or the highest or lowest 32 bits of one, that comes too often.
///
/// It fills a sample in rounds, and searches each for its commonest values; the first round also
/// whenever it has grown fourfold. A value that comes twice is a lead, for WatchedValues to count.
///
/// Statistic: the least likely of the rounds' largest counts.
/// Null law:  each count is binomial; a union bound over all values and rounds.
class FrequentValues final : public StreamingTest {
 public:
  struct Options {
    /// What a share of one in 32 has had at 2 GiB, the last chance to follow a lead within 4 GiB.
    std::uint64_t round_bytes = 104 * kMiB;
  };
  static constexpr TestDescription kDescription{
      "frequency", "Any one value that comes too often",
      "Some value comes far more often than chance allows, as a sentinel or an error code would."};

  FrequentValues(const Options& options, const WordLayout& layout);

  [[nodiscard]] std::uint64_t minimum_bytes() const override { return 16 * kKiB; }
  void consume(const Block& block) override;
  void finish() override;
  [[nodiscard]] std::vector<Statistic> statistics() override;
  [[nodiscard]] bool is_bound(std::size_t /*statistic*/) const override { return true; }
  [[nodiscard]] std::unique_ptr<StreamingTest> narrowed(std::size_t statistic) override;
  [[nodiscard]] bool has_leads() const override;
  void fields(Archive& archive) override;

 private:
  [[nodiscard]] bool is_search_due() const;
  void search();
  [[nodiscard]] const ValueKeys::Count& strongest() const;

  ValueKeys keys_;
  std::uint64_t round_blocks_;
  std::array<ValueSample, 2> samples_;
  std::uint64_t blocks_ = 0;  ///< In this round, as are the words.
  std::uint64_t words_ = 0;
  std::uint64_t full_rounds_ = 0;
  ValueKeys::Count of_full_rounds_;
  ValueKeys::Count of_this_round_;  ///< At its latest search; no words before the first.
  WatchedValues::Keys leads_;
  std::uint64_t searched_bytes_ = 0;  ///< That the leads came from.
  std::uint64_t searched_at_ = 0;     ///< The offset of the last block of those.
  std::uint64_t offset_ = 0;          ///< Of the latest block.
  Range range_;
  std::vector<std::uint32_t> room_;
};

}  // namespace rngscope::streaming
