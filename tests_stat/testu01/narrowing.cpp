#include "rngscope/tests_stat/testu01/narrowing.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/testu01/narrowing.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::testu01::HWY_NAMESPACE {

// Plain loops, which the compiler vectorises for each target.

void halves_of(const std::uint64_t* HWY_RESTRICT values, std::size_t count, std::uint64_t min,
               std::uint64_t lift, std::uint32_t* HWY_RESTRICT words) {
  for (std::size_t i = 0; i < count; ++i) {
    words[i] = static_cast<std::uint32_t>((values[i] - min) << lift >> 32);
  }
}

void reverse_each(std::uint32_t* words, std::size_t count, int lift) {
  for (std::size_t i = 0; i < count; ++i) {
    std::uint32_t x = __builtin_bswap32(words[i]);
    x = (x >> 4 & 0x0f0f0f0f) | (x & 0x0f0f0f0f) << 4;
    x = (x >> 2 & 0x33333333) | (x & 0x33333333) << 2;
    x = (x >> 1 & 0x55555555) | (x & 0x55555555) << 1;
    words[i] = x << lift;
  }
}

}  // namespace rngscope::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope::testu01 {
namespace {

HWY_EXPORT(halves_of);
HWY_EXPORT(reverse_each);

}  // namespace

void take_halves(std::span<const std::uint64_t> values, std::uint64_t min, int lift,
                 std::uint32_t* words) {
  HWY_DYNAMIC_DISPATCH(halves_of)(values.data(), values.size(), min, lift, words);
}

void reverse_words(std::span<std::uint32_t> words, int lift) {
  HWY_DYNAMIC_DISPATCH(reverse_each)(words.data(), words.size(), lift);
}

}  // namespace rngscope::testu01
#endif
