#pragma once

#include <cstdint>

/// The project's own generator: a Weyl sequence through a multiply-xorshift mixer.
class Generator {
 public:
  /// The seed is mixed too, so that neighbouring seeds give unrelated streams.
  explicit Generator(std::uint64_t seed) : state_{mix(seed)} {}

  std::uint64_t operator()() { return mix(state_ += kStep); }

 private:
  static constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15;
  static constexpr std::uint64_t kMultiplier = 0xd1342543de82ef95;

  static std::uint64_t mix(std::uint64_t x) {
    for (int round = 0; round < 3; ++round) x = (x ^ (x >> 31)) * kMultiplier;
    return x ^ (x >> 31);
  }

  std::uint64_t state_;
};
