#include "rngscope/generators/engines/counter_engine.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/generators/engines/philox.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {

/// A plain loop over blocks, which the compiler vectorises for each target.
void philox_blocks(std::array<std::uint32_t, 2> key, BlockCounter counter,
                   std::uint32_t* HWY_RESTRICT output, std::uint32_t blocks) {
  for (std::size_t block = 0; block < blocks; ++block) {
    std::uint32_t x0 = counter[0]++;
    std::uint32_t x1 = counter[1];
    std::uint32_t x2 = counter[2];
    std::uint32_t x3 = counter[3];
#pragma GCC unroll 10
    for (std::uint32_t round = 0; round < 10; ++round) {
      const auto high0 = static_cast<std::uint32_t>(std::uint64_t{0xd2511f53} * x0 >> 32);
      const auto high2 = static_cast<std::uint32_t>(std::uint64_t{0xcd9e8d57} * x2 >> 32);
      const std::uint32_t low0 = 0xd2511f53 * x0;
      x0 = high2 ^ x1 ^ (key[0] + round * 0x9e3779b9);
      x1 = 0xcd9e8d57 * x2;
      x2 = high0 ^ x3 ^ (key[1] + round * 0xbb67ae85);
      x3 = low0;
    }
    output[4 * block] = x0;
    output[4 * block + 1] = x1;
    output[4 * block + 2] = x2;
    output[4 * block + 3] = x3;
  }
}

}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope::engines {
namespace {

HWY_EXPORT(philox_blocks);

}  // namespace

/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011). Known answers: Random123.
struct Philox4x32 {
  static constexpr std::size_t kBlockWords = 4;
  std::array<std::uint32_t, 2> key;

  void blocks(const BlockCounter& counter, std::span<std::uint32_t> output) const {
    const auto count = static_cast<std::uint32_t>(output.size() / kBlockWords);
    HWY_DYNAMIC_DISPATCH(philox_blocks)(key, counter, output.data(), count);
  }
};

std::unique_ptr<Generator> make_philox4x32(const Spec& /*spec*/, Seeding& seeding) {
  const auto s = seeding.words(std::vector(6, low_mask(32)));
  const Philox4x32 cipher{{static_cast<std::uint32_t>(s[4]), static_cast<std::uint32_t>(s[5])}};
  return built_in(CounterEngine{cipher, std::span{s}.first(4)}, seeding);
}

}  // namespace rngscope::engines
#endif
