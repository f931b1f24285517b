#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "rngscope/tests_stat/streaming/fair_coins.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// Agreement between words that are a power of two apart, from 16 KiB to 2 GiB, among the first
/// few words of every 16 KiB. It needs every block, and reads little of each.
///
/// In arithmetic modulo a power of two, 2^k steps add to the state a number whose low k + m bits
/// depend only on the position modulo 2^m. Those bits thus agree or differ too often, but which of
/// the two depends on the place, so each place is counted by itself. A word's majority bit keeps
/// the effect when the output is rotated or permuted.
///
/// Statistics: the z-score of the worst bit and stride, at the worst place and over all places.
/// Null law:   the pairs at one stride form no cycle, so each count is exactly binomial. The worst
///             is corrected for their number.
class FarStrides final : public StreamingTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "correlation", "Agreement between bits of words a large power of two apart",
      "Draws a large power of two apart are related, so long slices of one stream are not "
      "independent."};

  FarStrides(Options /*none*/, const WordLayout& layout) : layout_{layout} {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override { return kMiB; }
  [[nodiscard]] bool satisfied() const override;
  void consume(const Block& block) override;
  [[nodiscard]] std::vector<Statistic> statistics() override;
  /// The strides have unequal numbers of pairs.
  [[nodiscard]] bool is_bound(std::size_t /*statistic*/) const override { return true; }
  void fields(Archive& archive) override;

 private:
  /// The words at the first places of a stretch, and in the last element their majority bits.
  using Sample = std::array<std::uint64_t, 8>;
  struct Stride {
    std::uint64_t pairs = 0;
    std::vector<std::uint32_t> differences;  ///< As count_ones_by_column() has them.
    void fields(Archive& archive) { archive(pairs, differences); }
  };
  struct Finding {
    CoinFlips agreement;
    std::size_t level = 0;  ///< The stride is 2^level stretches.
    int place = 0;
    int bit = 0;  ///< The majority bit comes after the source's last.
  };

  [[nodiscard]] int places() const;
  [[nodiscard]] Sample sample_at(const Block& block, std::size_t first_word) const;
  void compare_pending();
  [[nodiscard]] Finding worst_at(std::size_t level, int pooled_places) const;
  [[nodiscard]] Statistic worst(std::string name, int pooled_places) const;
  [[nodiscard]] std::string describe(const Finding& found, int pooled_places) const;

  WordLayout layout_;
  std::uint64_t next_offset_ = 0;
  std::uint64_t bytes_ = 0;
  std::uint64_t compared_ = 0;          ///< Samples since the last gap in the input.
  std::vector<std::uint64_t> history_;  ///< A ring of the latest of those.
  std::vector<Sample> pending_;
  std::vector<Stride> strides_;
};

}  // namespace rngscope::streaming
