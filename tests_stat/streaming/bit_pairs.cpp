#include "rngscope/tests_stat/streaming/bit_pairs.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace rngscope::streaming {
namespace {

constexpr std::size_t kLongestPairLag = 256;
constexpr std::size_t kPairStretchWords = 4 * kLongestPairLag;

/// The cells that hold one number for each position and turn.
std::size_t pair_cells(const WordLayout& layout) {
  return static_cast<std::size_t>(layout.width / 2 * layout.width / kCellLanes);
}

/// Reads the inverse transforms of the two halves of the cross-spectra, one lag at a time.
class PairCorrelations {
 public:
  PairCorrelations(const SpectrumCell* u, const SpectrumCell* v, const WordLayout& layout,
                   double deviation)
      : u_{u}, v_{v}, layout_{layout}, unit_z_{1 / (std::numbers::sqrt2 * deviation)} {}

  void offer(std::size_t lag, EchoShortlist& single, EchoShortlist& pooled) {
    std::array<double, 64> by_rotation{};
    // The correlation r[lag]: from a position to the one a turn above it.
    if (lag < kLongestPairLag) {
      read(lag, {1, 0, 1, 0});
    } else {
      read(0, {kDiagonal, kDiagonal, -kDiagonal, -kDiagonal});
    }
    offer_row(lag, false, single, by_rotation);
    if (lag == 0) return;
    // The way back is -r[4m - lag].
    read(kLongestPairLag - lag, {kDiagonal, -kDiagonal, -kDiagonal, kDiagonal});
    offer_row(lag, true, single, by_rotation);
    const double least = pooled.least_z(lag);
    for (int rotation = 1; rotation < layout_.bits; ++rotation) {
      const double z = by_rotation[rotation] * unit_z_ / std::sqrt(layout_.bits);
      if (std::abs(z) > least) pooled.offer(Echo::kEveryBit, rotation, lag, z);
    }
  }

 private:
  static constexpr float kDiagonal = std::numbers::sqrt2_v<float> / 2;

  /// Weighs the real and imaginary parts of the two halves at one point.
  void read(std::size_t point, std::array<float, 4> weights) {
    const std::size_t cells = pair_cells(layout_);
    for (std::size_t cell = 0; cell < cells; ++cell) {
      const SpectrumCell& u = u_[point * cells + cell];
      const SpectrumCell& v = v_[point * cells + cell];
      for (int i = 0; i < kCellLanes; ++i) {
        row_[cell * kCellLanes + i] = static_cast<int>(weights[0] * u.re[i] + weights[1] * u.im[i] +
                                                       weights[2] * v.re[i] + weights[3] * v.im[i]);
      }
    }
  }

  void offer_row(std::size_t lag, bool is_back, EchoShortlist& single,
                 std::array<double, 64>& by_rotation) const {
    const auto least = static_cast<int>(single.least_z(lag) / unit_z_);
    // Positions from `first` to `last`, whose partners are `step` above them.
    const auto offer_run = [&](int turn, int first, int last, int step) {
      const int* values = &row_[(turn - 1) * layout_.width];
      int sum = 0;
      int beyond = 0;
      for (int i = first; i < last; ++i) sum += values[i], beyond += std::abs(values[i]) > least;
      if (first < last)
        by_rotation[(layout_.bits + (is_back ? -step : step)) % layout_.bits] += sum;
      for (int i = first; i < last && beyond > 0; ++i) {
        if (std::abs(values[i]) <= least) continue;
        const int bit = i - layout_.lowest_bit();
        single.offer(is_back ? bit + step : bit, is_back ? bit : bit + step, lag,
                     values[i] * unit_z_);
      }
    };
    const int width = layout_.width;
    for (int turn = 1; turn <= width / 2; ++turn) {
      offer_run(turn, layout_.lowest_bit(), width - turn, turn);
      // Half a turn meets each pair twice.
      if (2 * turn < width)
        offer_run(turn, width - turn + layout_.lowest_bit(), width, turn - width);
    }
  }

  const SpectrumCell* u_;
  const SpectrumCell* v_;
  WordLayout layout_;
  double unit_z_;
  std::array<int, 32 * 64> row_{};  ///< By turn and position.
};

}  // namespace

BitPairs::BitPairs(const Options& /*options*/, const WordLayout& layout)
    : EchoSearch{{.term_words = kCrossStretches * kPairStretchWords,
                  .points = kLongestPairLag,
                  .totals = kLongestPairLag * pair_cells(layout) * 2 * kCellLanes,
                  .cells = kLongestPairLag * kCrossStretches * layout.width / kCellLanes,
                  .looks = (kLongestPairLag + 0.5) * layout.bits * layout.bits},
                 layout} {}

void BitPairs::add_term(std::span<const std::byte> words, const Half& half,
                        std::span<SpectrumCell> cells) const {
  const std::size_t word_bytes = layout().word_bytes();
  std::size_t column = 0;
  for (std::size_t stretch = 0; stretch < kCrossStretches; ++stretch) {
    for (int group = 0; group < layout().width / kCellLanes; ++group) {
      half.spectrum.spread(words.subspan(stretch * kPairStretchWords * word_bytes), word_bytes,
                           group, cells, column++);
    }
  }
  half.spectrum.forward(cells);
  add_cross_power(cells, layout().width, half.totals);
}

void BitPairs::propose(std::span<const Half> halves, Gain gain, EchoShortlist& single,
                       EchoShortlist& pooled) const {
  for (const Half& half : halves) {
    const std::span cells = half.cells.first(kLongestPairLag * pair_cells(layout()));
    const std::int16_t* totals = half.totals.data();
    for (SpectrumCell& cell : cells) {
      SpectrumCell scaled{};
#pragma GCC unroll 1
      for (int lane = 0; lane < kCellLanes; ++lane)
        scaled.re[lane] = gain(totals[lane]), scaled.im[lane] = gain(totals[kCellLanes + lane]);
      cell = scaled;
      totals += 2 * kCellLanes;
    }
    half.spectrum.inverse(cells);
  }
  PairCorrelations correlations{halves[0].cells.data(), halves[1].cells.data(), layout(),
                                gain.deviation};
  for (std::size_t lag = 0; lag <= kLongestPairLag; ++lag) correlations.offer(lag, single, pooled);
}

}  // namespace rngscope::streaming
