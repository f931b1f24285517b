#include <array>

#include "rngscope/generators/engines/built_in.hpp"

namespace rngscope::engines {

/// Philox4x64-10 (Salmon, Moraes, Dror and Shaw, 2011). Known answers: NumPy's Philox.
class Philox4x64 {
 public:
  explicit Philox4x64(std::span<const std::uint64_t> s)
      : low_{UInt128{s[1]} << 64 | s[0]}, high_{UInt128{s[3]} << 64 | s[2]}, key_{s[4], s[5]} {
    make_block();
  }

  [[nodiscard]] static Range range() { return Range::of_bits(64); }
  std::uint64_t next() {
    if (used_ == block_.size()) jump({});
    return block_[used_++];
  }
  [[nodiscard]] static ExactAlgebra algebra() { return {CounterAlgebra{258}}; }

  /// The counter's last word numbers the stream, and the one before it the substream.
  [[nodiscard]] static StreamPlan stream_plan() { return {258, {194, 130}}; }
  struct Jump {
    UInt128 low = 0;
    UInt128 high = 0;
    std::size_t words = 0;
  };
  [[nodiscard]] static Jump prepare_jump(const BigInt& distance) {
    return {to_uint128(distance >> 2), to_uint128(distance >> 130), distance.get_ui() % 4};
  }
  void jump(const Jump& distance) {
    used_ += distance.words;
    for (const UInt128 blocks : {distance.low, UInt128{used_ / 4}}) {
      low_ += blocks;
      high_ += low_ < blocks ? 1 : 0;
    }
    high_ += distance.high;
    used_ %= 4;
    make_block();
  }

 private:
  void make_block() {
    const auto low = [](UInt128 x) { return static_cast<std::uint64_t>(x); };
    std::array x{low(low_), low(low_ >> 64), low(high_), low(high_ >> 64)};
#pragma GCC unroll 10
    for (std::uint64_t round = 0; round < 10; ++round) {
      const UInt128 first = UInt128{0xd2e7470ee14c6c93} * x[0];
      const UInt128 second = UInt128{0xca5a826395121157} * x[2];
      x = {low(second >> 64) ^ x[1] ^ (key_[0] + round * kGoldenGamma), low(second),
           low(first >> 64) ^ x[3] ^ (key_[1] + round * 0xbb67ae8584caa73b), low(first)};
    }
    block_ = x;
  }

  UInt128 low_;
  UInt128 high_;
  std::array<std::uint64_t, 2> key_;
  std::array<std::uint64_t, 4> block_{};
  std::size_t used_ = 0;
};

std::unique_ptr<Generator> make_philox4x64(const Spec& /*spec*/, Seeding& seeding) {
  return built_in(Philox4x64{seeding.words(std::vector(6, kMaxUInt64))}, seeding);
}

}  // namespace rngscope::engines
