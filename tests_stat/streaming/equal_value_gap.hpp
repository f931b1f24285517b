#pragma once

#include <array>
#include <cmath>
#include <utility>

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// The distance from each 16-bit value back to its last occurrence.
///
/// Statistics: G over all distances, and G over the first 256 one by one.
/// Null law:   each distance is geometric. Their sum is nearly fixed, which takes at most one of
///             about a thousand degrees of freedom from the chi-square law.
/// Valid if:   counting starts once the longest distance told apart has been read.
class EqualValueGap final : public StreamingTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "gap", "Distances between equal 16-bit values",
      "Values recur too soon or too late, a sign of a small or poorly mixed state."};

  EqualValueGap(Options /*none*/, const WordLayout& /*any*/) {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override { return 2 * kHorizon + 256 * kKiB; }

  void consume(const Block& block) override {
    const WordView<std::uint16_t> values{block.bytes};
    std::uint32_t now = static_cast<std::uint32_t>(seen_) + kHorizon;
    last_seen_.resize(65536);
    std::uint32_t* const last_seen = last_seen_.data();
    const std::size_t warm_up =
        std::min<std::uint64_t>(values.size(), kHorizon - std::min<std::uint64_t>(seen_, kHorizon));
    for (std::size_t i = 0; i < warm_up; ++i) last_seen[values[i]] = ++now;
    // In two passes, so that no read of the large table waits to learn where a count is stored.
    std::array<std::uint32_t, 512> gaps;
    for (std::size_t first = warm_up; first < values.size(); first += gaps.size()) {
      const std::size_t count = std::min(gaps.size(), values.size() - first);
#pragma GCC unroll 8
      for (std::size_t i = 0; i < count; ++i, ++now)
        gaps[i] = now - std::exchange(last_seen[values[first + i]], now + 1);
      count_gaps(std::span{gaps}.first(count));
    }
    seen_ += values.size();
  }

  [[nodiscard]] std::vector<Statistic> statistics() override {
    const double log_miss = std::log1p(-0x1p-16);
    const double first_bin = -std::expm1(kBin * log_miss);
    std::vector<double> fine_law = geometric_law(0x1p-16, kBin + 1);
    fine_law.pop_back();
    for (double& probability : fine_law) probability /= first_bin;
    return {frequency_statistic("all gaps", coarse_, geometric_law(first_bin, coarse_.size())),
            frequency_statistic("short gaps", fine_, fine_law)};
  }

  void fields(Archive& archive) override { archive(last_seen_, coarse_, fine_, seen_); }

 private:
  static constexpr std::uint32_t kHorizon = 1U << 18;
  static constexpr std::uint32_t kBin = 256;

  void count_gaps(std::span<const std::uint32_t> gaps) {
    std::uint64_t* const coarse = coarse_.data();
#pragma GCC unroll 8
    for (const std::uint32_t gap : gaps) {
      ++coarse[std::min(gap, std::uint32_t{kHorizon}) / kBin];
      if (gap < kBin) [[unlikely]]
        ++fine_[gap];
    }
  }

  std::vector<std::uint32_t> last_seen_;
  std::vector<std::uint64_t> coarse_ = std::vector<std::uint64_t>(kHorizon / kBin + 1);
  std::vector<std::uint64_t> fine_ = std::vector<std::uint64_t>(kBin);
  std::uint64_t seen_ = 0;
};

}  // namespace rngscope::streaming
