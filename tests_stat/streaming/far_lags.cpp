#include "rngscope/tests_stat/streaming/far_lags.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace rngscope::streaming {
namespace {

constexpr std::size_t kFarthestLag = 1 << 16;
constexpr std::size_t kFarGroupTotals = kFarthestLag * kCellLanes;
using FarLanes = std::array<std::int16_t, kCellLanes>;

/// Roughly. It belongs to lag 0, and if it were left in, that would clip and spoil other lags.
FarLanes mean_power(std::span<const std::int16_t> totals) {
  constexpr int kPoints = 4096;
  std::array<int, kCellLanes> sums{};
  for (int point = 0; point < kPoints; ++point) {
    for (int lane = 0; lane < kCellLanes; ++lane) sums[lane] += totals[point * kCellLanes + lane];
  }
  FarLanes means{};
  for (int lane = 0; lane < kCellLanes; ++lane)
    means[lane] = static_cast<std::int16_t>(sums[lane] / kPoints);
  return means;
}

/// Half the correlation at a lag, from the inverse transforms of the two halves.
FarLanes half_correlation(const SpectrumCell* u, const SpectrumCell* v, std::size_t lag) {
  FarLanes lanes{};
  if (lag < kFarthestLag) {
    for (int i = 0; i < kCellLanes; ++i)
      lanes[i] = static_cast<std::int16_t>((u[lag].re[i] >> 1) + (v[lag].re[i] >> 1));
  } else {
    for (int i = 0; i < kCellLanes; ++i) {
      const double sum = u->re[i] + u->im[i] - v->re[i] - v->im[i];
      lanes[i] = static_cast<std::int16_t>(std::clamp(sum / std::sqrt(8), -32767.0, 32767.0));
    }
  }
  return lanes;
}

/// For one group of bits, of which those below 0 are padding. Adds to each lag's sum over the bits.
void offer_far_lags(const SpectrumCell* u, const SpectrumCell* v, int first_bit, double unit_z,
                    EchoShortlist& single, std::vector<int>& sums) {
  FarLanes is_real{};
  for (int lane = 0; lane < kCellLanes; ++lane) is_real[lane] = first_bit + lane >= 0 ? -1 : 0;
  int least = 0;
  for (std::size_t lag = 1; lag <= kFarthestLag; ++lag) {
    if (lag % 64 == 1) least = static_cast<int>(single.least_z(lag) / unit_z);
    const FarLanes lanes = half_correlation(u, v, lag);
    int sum = 0;
    std::int16_t largest = 0;
    // GCC vectorises this only if it is not unrolled first.
#pragma GCC unroll 1
    for (int lane = 0; lane < kCellLanes; ++lane) {
      const auto value = static_cast<std::int16_t>(lanes[lane] & is_real[lane]);
      sum += value;
      largest = std::max(largest, std::max(value, static_cast<std::int16_t>(~value)));
    }
    sums[lag] += sum;
    if (largest < least) continue;
    for (int lane = std::max(0, -first_bit); lane < kCellLanes; ++lane) {
      if (std::abs(lanes[lane]) > least)
        single.offer(first_bit + lane, first_bit + lane, lag, lanes[lane] * unit_z);
    }
  }
}

}  // namespace

FarLags::FarLags(const Options& /*options*/, const WordLayout& layout)
    : EchoSearch{{.term_words = 4 * kFarthestLag,
                  .points = kFarthestLag,
                  .totals = kFarthestLag * layout.width,
                  .cells = kFarthestLag,
                  .looks = (layout.bits + 1.0) * kFarthestLag},
                 layout} {}

void FarLags::add_term(std::span<const std::byte> words, const Half& half,
                       std::span<SpectrumCell> cells) const {
  for (int group = layout().lowest_bit() / kCellLanes; group < layout().width / kCellLanes;
       ++group) {
    half.spectrum.spread(words, layout().word_bytes(), group, cells, 0);
    half.spectrum.forward(cells);
    add_power(cells, half.totals.subspan(group * kFarGroupTotals));
  }
}

void FarLags::propose(std::span<const Half> halves, Gain gain, EchoShortlist& single,
                      EchoShortlist& pooled) const {
  const double unit_z = 2 / gain.deviation;
  std::vector<int> sums(kFarthestLag + 1);
  for (int group = layout().lowest_bit() / kCellLanes; group < layout().width / kCellLanes;
       ++group) {
    const FarLanes means = mean_power(halves[0].totals.subspan(group * kFarGroupTotals));
    for (const Half& half : halves) {
      const std::int16_t* totals = &half.totals[group * kFarGroupTotals];
      for (SpectrumCell& cell : half.cells) {
        FarLanes power{};
#pragma GCC unroll 1
        for (int lane = 0; lane < kCellLanes; ++lane)
          power[lane] = gain(static_cast<std::int16_t>(totals[lane] - means[lane]));
        cell = {power, {}};
        totals += kCellLanes;
      }
      half.spectrum.inverse(half.cells);
    }
    offer_far_lags(halves[0].cells.data(), halves[1].cells.data(),
                   group * kCellLanes - layout().lowest_bit(), unit_z, single, sums);
  }
  const double pooled_unit_z = unit_z / std::sqrt(layout().bits);
  double least = 0;
  for (std::size_t lag = 1; lag <= kFarthestLag; ++lag) {
    if (lag % 64 == 1) least = pooled.least_z(lag);
    const double z = sums[lag] * pooled_unit_z;
    if (std::abs(z) > least) pooled.offer(Echo::kEveryBit, 0, lag, z);
  }
}

}  // namespace rngscope::streaming
