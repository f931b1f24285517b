#include <cstring>

#include "rngscope/generators/engines/counter_engine.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/generators/engines/chacha20.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class V>
HWY_INLINE void chacha_quarter_round(V& a, V& b, V& c, V& d) {
  a = hn::Add(a, b);
  d = hn::RotateRight<16>(hn::Xor(d, a));
  c = hn::Add(c, d);
  b = hn::RotateRight<20>(hn::Xor(b, c));
  a = hn::Add(a, b);
  d = hn::RotateRight<24>(hn::Xor(d, a));
  c = hn::Add(c, d);
  b = hn::RotateRight<25>(hn::Xor(b, c));
}

/// One block in each lane. Word 12 of the input counts the blocks.
void chacha_blocks(const std::uint32_t* input, std::uint32_t* output, std::size_t blocks) {
  constexpr std::size_t kMaxLanes = 16;
  const hn::CappedTag<std::uint32_t, kMaxLanes> d;
  const std::size_t lanes = hn::Lanes(d);
  for (std::size_t first = 0; first < blocks; first += lanes) {
    const auto offsets = hn::Iota(d, static_cast<std::uint32_t>(first));
    hn::Vec<decltype(d)> x[16];
    for (int i = 0; i < 16; ++i) x[i] = hn::Set(d, input[i]);
    x[12] = hn::Add(x[12], offsets);
    for (int double_round = 0; double_round < 10; ++double_round) {
      chacha_quarter_round(x[0], x[4], x[8], x[12]);
      chacha_quarter_round(x[1], x[5], x[9], x[13]);
      chacha_quarter_round(x[2], x[6], x[10], x[14]);
      chacha_quarter_round(x[3], x[7], x[11], x[15]);
      chacha_quarter_round(x[0], x[5], x[10], x[15]);
      chacha_quarter_round(x[1], x[6], x[11], x[12]);
      chacha_quarter_round(x[2], x[7], x[8], x[13]);
      chacha_quarter_round(x[3], x[4], x[9], x[14]);
    }
    for (int i = 0; i < 16; ++i) x[i] = hn::Add(x[i], hn::Set(d, input[i]));
    x[12] = hn::Add(x[12], offsets);
    HWY_ALIGN std::uint32_t rows[4][4 * kMaxLanes];
    for (int row = 0; row < 4; ++row) {
      hn::StoreInterleaved4(x[4 * row], x[4 * row + 1], x[4 * row + 2], x[4 * row + 3], d,
                            rows[row]);
    }
    for (std::size_t lane = 0; lane < HWY_MIN(lanes, blocks - first); ++lane) {
      for (std::size_t row = 0; row < 4; ++row) {
        std::memcpy(output + 16 * (first + lane) + 4 * row, rows[row] + 4 * lane, 16);
      }
    }
  }
}

}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope::engines {
namespace {

HWY_EXPORT(chacha_blocks);

}  // namespace

/// The ChaCha20 key stream (Bernstein, 2008), with counter and nonce as one 128-bit counter.
/// The control: a test that it fails is wrong. Known answer: OpenSSL.
struct ChaCha20 {
  static constexpr std::size_t kBlockWords = 16;
  std::array<std::uint32_t, 8> key;

  void blocks(const BlockCounter& counter, std::span<std::uint32_t> output) const {
    // "expand 32-byte k"
    std::array<std::uint32_t, kBlockWords> input{0x61707865, 0x3320646e, 0x79622d32, 0x6b206574};
    std::ranges::copy(counter, std::ranges::copy(key, input.begin() + 4).out);
    HWY_DYNAMIC_DISPATCH(chacha_blocks)(input.data(), output.data(), output.size() / kBlockWords);
  }
};

std::unique_ptr<Generator> make_chacha20(const Spec& /*spec*/, Seeding& seeding) {
  const auto s = seeding.words(std::vector(12, low_mask(32)));
  ChaCha20 cipher{};
  std::copy_n(s.begin(), cipher.key.size(), cipher.key.begin());
  return built_in(CounterEngine{cipher, std::span{s}.last(4)}, seeding);
}

}  // namespace rngscope::engines
#endif
