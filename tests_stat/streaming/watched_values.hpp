#pragma once

#include <array>

#include "rngscope/tests_stat/streaming/value_keys.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// Counts the values that FrequentValues has picked, and narrows to the commonest of them.
///
/// Statistic: the largest count.
/// Null law:  each count is binomial; a union bound over the values.
class WatchedValues final : public StreamingTest {
 public:
  /// Ascending, for each part of ValueKeys.
  using Keys = std::array<std::vector<std::uint32_t>, 2>;

  WatchedValues(const WordLayout& layout, Keys keys, std::uint64_t minimum_bytes);

  [[nodiscard]] std::uint64_t minimum_bytes() const override { return minimum_bytes_; }
  void consume(const Block& block) override;
  [[nodiscard]] std::vector<Statistic> statistics() override;
  [[nodiscard]] bool is_bound(std::size_t /*statistic*/) const override { return true; }
  [[nodiscard]] std::unique_ptr<StreamingTest> narrowed(std::size_t statistic) override;
  void fields(Archive& archive) override;

 private:
  struct Part {
    std::vector<std::uint32_t> keys;
    std::vector<std::uint64_t> counts;
    /// Made on first use: a Bloom filter with the word key >> shift, and each word's first key.
    std::vector<std::uint64_t> filter;
    std::vector<std::uint32_t> starts;
    int shift = 0;

    void make_filter(int key_bits);
    /// Overwrites `seen`.
    void count(std::span<std::uint32_t> seen);
  };

  [[nodiscard]] std::size_t watched() const {
    return parts_[0].keys.size() + parts_[1].keys.size();
  }
  [[nodiscard]] ValueKeys::Count commonest() const;

  ValueKeys keys_;
  std::array<Part, 2> parts_;
  std::uint64_t minimum_bytes_;
  std::uint64_t words_ = 0;
  Range range_;
  std::vector<std::uint32_t> room_;
};

}  // namespace rngscope::streaming
