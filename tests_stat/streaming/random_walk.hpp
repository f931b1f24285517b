#pragma once

#include <array>

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// Walks of 256 steps, up for each 1 and down for each 0 of the bit stream.
///
/// Statistics: G over the highest points reached, and over the numbers of returns to the origin.
class RandomWalk final : public StreamingTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "walk", "Maxima and returns of random walks",
      "Random walks wander wrongly, which distorts diffusion, queues and first-passage times."};

  RandomWalk(Options /*none*/, const WordLayout& /*any*/) {
    for (std::size_t byte = 0; byte < strides_.size(); ++byte) {
      Stride& stride = strides_[byte];
      for (int step = 0; step < 8; ++step) {
        stride.change += (byte >> step & 1) != 0 ? 1 : -1;
        stride.peak = std::max(stride.peak, stride.change);
        ++stride.returns_from[kOutOfReach - stride.change];
      }
    }
  }

  [[nodiscard]] std::uint64_t minimum_bytes() const override { return 256 * kSteps / 8; }

  void consume(const Block& block) override {
    for (auto rest = block.bytes; rest.size() >= kSteps / 8; rest = rest.subspan(kSteps / 8)) {
      int position = 0;
      int highest = 0;
      int returns = 0;
      for (const std::byte byte : rest.first<kSteps / 8>()) {
        const Stride& stride = strides_[std::to_integer<std::size_t>(byte)];
        returns += stride.returns_from[std::min<unsigned>(position + kOutOfReach, 2 * kOutOfReach)];
        highest = std::max(highest, position + stride.peak);
        position += stride.change;
      }
      ++maxima_[highest];
      ++returns_[returns];
    }
  }

  [[nodiscard]] std::vector<Statistic> statistics() override {
    return {frequency_statistic("maxima", maxima_, walk_maximum_law(kSteps)),
            frequency_statistic("returns", returns_, walk_returns_law(kSteps))};
  }

  void fields(Archive& archive) override { archive(maxima_, returns_); }

 private:
  static constexpr std::size_t kSteps = 256;
  static constexpr int kOutOfReach = 9;

  /// Eight steps at once.
  struct Stride {
    int change = 0;
    int peak = 0;
    std::array<std::uint8_t, 2 * kOutOfReach + 1> returns_from{};  ///< By start + kOutOfReach.
  };

  std::array<Stride, 256> strides_{};
  std::array<std::uint64_t, kSteps + 1> maxima_{};
  std::array<std::uint64_t, kSteps / 2 + 1> returns_{};
};

}  // namespace rngscope::streaming
