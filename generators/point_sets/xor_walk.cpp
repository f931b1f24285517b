#include "rngscope/generators/point_sets/xor_walk.hpp"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/generators/point_sets/xor_walk.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

void walk_from(const XorWalk& walk, std::uint64_t index, std::span<std::uint64_t> state,
               std::span<double> rows) {
  const hn::ScalableTag<std::uint64_t> words;
  const hn::ScalableTag<double> reals;
  const std::size_t width = state.size();
  const std::size_t whole = width - width % hn::Lanes(words);
  const std::uint64_t* const steps = walk.steps.data();
  const double origin = walk.origin;
  for (std::size_t row = 0; row < rows.size(); row += width) {
    const std::uint64_t* step = steps + std::countr_zero(++index) * width;
    for (std::size_t j = 0; j < whole; j += hn::Lanes(words)) {
      const auto bits = hn::LoadU(words, &state[j]);
      hn::StoreU(hn::Sub(hn::BitCast(reals, bits), hn::Set(reals, origin)), reals, &rows[row + j]);
      hn::StoreU(hn::Xor(bits, hn::LoadU(words, step + j)), words, &state[j]);
    }
    for (std::size_t j = whole; j < width; ++j) {
      rows[row + j] = std::bit_cast<double>(state[j]) - origin;
      state[j] ^= step[j];
    }
  }
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(walk_from);

void XorWalk::fill(std::uint64_t first, std::span<double> rows) const {
  if (rows.empty()) return;
  std::vector<std::uint64_t> state = start;
  for (std::uint64_t gray = first ^ (first >> 1); gray != 0; gray &= gray - 1) {
    const std::uint64_t* step = &steps[std::countr_zero(gray) * state.size()];
    for (std::size_t j = 0; j < state.size(); ++j) state[j] ^= step[j];
  }
  HWY_DYNAMIC_DISPATCH(walk_from)(*this, first, state, rows);
}

XorWalk XorWalk::doubled() const {
  const std::size_t width = start.size();
  const std::size_t columns = steps.size() / width - 1;
  XorWalk pairs{std::vector<std::uint64_t>(2 * width),
                std::vector<std::uint64_t>(2 * width * columns), origin};
  for (std::size_t j = 0; j < width; ++j) {
    pairs.start[j] = start[j];
    pairs.start[width + j] = start[j] ^ steps[j];
    for (std::size_t c = 0; c + 1 < columns; ++c) {
      const std::uint64_t step = steps[(c + 1) * width + j] ^ steps[j];
      pairs.steps[2 * c * width + j] = pairs.steps[(2 * c + 1) * width + j] = step;
    }
  }
  return pairs;
}

}  // namespace rngscope
#endif
