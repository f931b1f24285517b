#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "rngscope/core/integers.hpp"
#include "rngscope/generators/source.hpp"

/// Deliberately flawed generators of designs that the registry does not have, and sound controls.
namespace rngscope::bench {

struct Subject {
  std::string name;
  bool flawed = true;
  std::function<std::unique_ptr<Source>(std::uint64_t seed)> open;
};

using U8 = std::uint8_t;
using U16 = std::uint16_t;
using U32 = std::uint32_t;
using U64 = std::uint64_t;

/// Four random words, for a step function to use as it likes.
template <class Word>
using State = std::array<Word, 4>;

/// `step(state)` gives Bits bits; outputs narrower than 32 bits are joined, the first lowest.
template <class Word, int Bits, class Step>
class StepSource final : public Source {
 public:
  StepSource(U64 seed, Step step) : step_{std::move(step)} {
    for (Word& word : state_)
      word = static_cast<Word>(mix64(mix64(seed) + (seed_words_ += kGoldenGamma)));
    state_[3] |= 1;
  }
  [[nodiscard]] Range range() const override { return Range::of_bits(Bits < 32 ? 32 : Bits); }
  std::size_t fill(std::span<U64> values) override { return generate(values); }
  std::size_t fill32(std::span<U32> values) override { return generate(values); }

 private:
  template <class Out>
  std::size_t generate(std::span<Out> values) {
    State<Word> state = state_;
    for (Out& value : values) {
      U64 word = 0;
      for (int filled = 0; filled < 32; filled += Bits)
        word |= (step_(state) & low_mask(Bits)) << filled;
      value = static_cast<Out>(word);
    }
    state_ = state;
    return values.size();
  }

  U64 seed_words_ = 0;
  State<Word> state_{};
  Step step_;
};

template <class Word, int Bits = 8 * sizeof(Word), class Step>
Subject subject(std::string name, Step step, bool flawed = true) {
  return {std::move(name), flawed,
          [step](U64 seed) { return std::make_unique<StepSource<Word, Bits, Step>>(seed, step); }};
}

/// Writes little-endian words to standard output, until the reader stops.
inline void emit(Source& source) {
  std::vector<U32> narrow(16384);
  std::vector<U64> wide(8192);
  const bool is_narrow = source.range().bits() <= 32;
  const auto bytes = is_narrow ? std::as_bytes(std::span{narrow}) : std::as_bytes(std::span{wide});
  do {
    is_narrow ? source.fill32(narrow) : source.fill(wide);
  } while (std::fwrite(bytes.data(), bytes.size(), 1, stdout) == 1);
}

inline U64 sound(U64& counter) { return mix64(counter += kGoldenGamma); }

template <class Word>
Word xorshift(Word& x, int a, int b, int c) {
  x ^= x << a;
  x ^= x >> b;
  return x ^= x << c;
}

inline std::vector<Subject> chaotic_subjects() {
  using std::rotl;
  return {
      subject<U8>("chaotic-4x8",
                  [](auto& s) -> U64 {
                    const U8 carried = s[0] - rotl(s[1], 1);
                    s = {U8(s[1] ^ rotl(s[2], 4)), U8(s[2] + s[3]), U8(s[3] + carried),
                         U8(carried + s[1])};
                    return s[3];
                  }),
      subject<U16>("chaotic-multiply-2x16",
                   [](auto& s) -> U64 {
                     const U16 product = s[0] * 40503U;
                     s[0] = rotl(s[1], 5) + 1;
                     return s[1] = rotl(U16(s[1] - product), 7);
                   }),
      subject<U32>("chaotic-multiply-32",
                   [](auto& s) -> U64 { return s[3] = rotl(s[3] * 0x9e3779b1U, 13); }),
      subject<U64, 32>("middle-square-64",
                       [](auto& s) -> U64 { return s[3] = std::rotr(s[3] * s[3] + 12345, 32); }),
      subject<U32>("add-rotate-2x32",
                   [](auto& s) -> U64 {
                     s[0] = rotl(s[0], 11) + s[3];
                     return s[3] = rotl(s[3], 19) + s[0];
                   }),
      subject<U64>("add-rotate-3x64",
                   [](auto& s) -> U64 {
                     s[0] += rotl(s[1] + s[3], 17);
                     s[1] += rotl(s[3] + s[0], 29);
                     return s[3] += rotl(s[0] + s[1], 43);
                   }),
      subject<U32>("arx-one-round",
                   [](auto& s) -> U64 {
                     s[0] += s[1] + (s[2] += 0x9e3779b9);
                     return s[1] = rotl(s[1], 13) ^ s[0];
                   }),
      subject<U64>("arx-2x64",
                   [](auto& s) -> U64 {
                     s[0] = rotl(s[0], 24) + s[3];
                     s[3] = rotl(s[3], 37) ^ s[0];
                     return s[0];
                   }),
  };
}

inline std::vector<Subject> hashed_subjects() {
  return {
      subject<U64>("hash-one-multiply",
                   [](auto& s) -> U64 {
                     U64 z = s[0] += kGoldenGamma;
                     z = (z ^ z >> 32) * 0xd6e8feb86659fd93;
                     return z ^ z >> 32;
                   }),
      subject<U64, 32>("hash-squares-two-rounds",
                       [](auto& s) -> U64 {
                         const U64 y = ++s[0] * s[3];
                         const U64 x = std::rotr(y * y + y, 32);
                         return (x * x + y + s[3]) >> 32;
                       }),
      subject<U64>("hash-folded-product",
                   [](auto& s) -> U64 {
                     const UInt128 product = UInt128{++s[0]} * (s[0] ^ 0xe7037ed1a0b428db);
                     return static_cast<U64>(product >> 64) ^ static_cast<U64>(product);
                   }),
      subject<U64>("hash-feistel-8-rounds",
                   [](auto& s) -> U64 {
                     auto left = static_cast<U32>(++s[0]);
                     auto right = static_cast<U32>(s[0] >> 32);
                     for (U32 round = 0; round < 8; ++round) {
                       left = (std::rotr(left, 8) + right) ^ static_cast<U32>(s[1] >> (4 * round));
                       right = std::rotl(right, 3) ^ left;
                     }
                     return U64{left} << 32 | right;
                   }),
      subject<U64>("hash-gamma-2^32",
                   [](auto& s) -> U64 { return mix64(s[0] += (U64{1} << 32) + 1); }),
  };
}

inline std::vector<Subject> combined_subjects() {
  return {
      subject<U32>("lcg-plus-xorshift",
                   [](auto& s) -> U64 {
                     return U32((s[0] = 69069 * s[0] + 1) + xorshift(s[3], 13, 17, 5));
                   }),
      subject<U64, 32>("lcg-xor-lcg",
                       [](auto& s) -> U64 {
                         s[0] = s[0] * 6364136223846793005 + 1;
                         s[1] = s[1] * 2862933555777941757 + 3;
                         return (s[0] ^ s[1]) >> 24;
                       }),
      subject<U64, 32>("two-prime-lcgs",
                       [](auto& s) -> U64 {
                         s[0] = (s[0] % 2147483563) * 40014 % 2147483563;
                         s[3] = (s[3] % 2147483399) * 40692 % 2147483399;
                         return ((s[0] + 2147483562 - s[3]) % 2147483562 << 32) / 2147483562;
                       }),
      subject<U64, 32>("lcg64-xorshifted",
                       [](auto& s) -> U64 {
                         s[0] = s[0] * 6364136223846793005 + 1;
                         return s[0] ^ s[0] >> 32;
                       }),
      subject<U64>(
          "xorshift-plus-weyl",
          [](auto& s) -> U64 { return xorshift(s[3], 13, 7, 17) + (s[0] += kGoldenGamma); }),
      subject<U32>("xorshift32-scrambled",
                   [](auto& s) -> U64 {
                     return std::rotl(xorshift(s[3], 13, 17, 5) * 0x9e3779bbU, 5) * 5U;
                   }),
      subject<U64, 32>("xorshift64-plus-high",
                       [](auto& s) -> U64 {
                         const U64 before = s[3];
                         return (before + xorshift(s[3], 13, 7, 17)) >> 32;
                       }),
      subject<U64>("xorshift64-rotated-sum",
                   [](auto& s) -> U64 {
                     const U64 before = s[3];
                     return std::rotl(before + xorshift(s[3], 13, 7, 17), 17) + before;
                   }),
  };
}

/// A sound generator with one fault, as a bad commit or a bad device makes them.
inline std::vector<Subject> faulty_subjects() {
  return {
      subject<U64>("fault-rare-zero",
                   [](auto& s) -> U64 { return sound(s[0]) >> 42 == 0 ? 0 : sound(s[0]); }),
      subject<U64, 32>("fault-coupled-bits",
                       [](auto& s) -> U64 {
                         const U64 x = sound(s[0]);
                         return x >> 57 == 0 ? (x & ~U64{1 << 23}) | (x & 1 << 4) << 19 : x;
                       }),
      subject<U64, 32>(
          "fault-modulo-bias",
          [](auto& s) -> U64 { return (sound(s[0]) % 100'003 % 256) << 24 | sound(s[0]) >> 40; }),
      subject<U64>("fault-44-bit-state", [](auto& s) -> U64 { return mix64(sound(s[0]) >> 20); }),
      subject<U64>("fault-stale-buffer",
                   [](auto& s) -> U64 {
                     if (++s[1] % (1 << 22) == 0) s[0] -= 4096 * kGoldenGamma;
                     return sound(s[0]);
                   }),
      subject<U64, 32>("fault-stale-entry",
                       [](auto& s) -> U64 {
                         U64 earlier = s[0] - 500 * kGoldenGamma;
                         const U64 x = sound(s[0]);
                         return x >> 46 == 0 ? sound(earlier) : x;
                       }),
      subject<U64>("fault-buffer-start",
                   [](auto& s) -> U64 { return sound(s[0]) >> (++s[1] % 8192 == 0 ? 1 : 0); }),
      subject<U64, 32>("fault-short-range",
                       [](auto& s) -> U64 { return sound(s[0]) % 4'294'900'000; }),
      subject<U64, 32>(
          "sound-32", [](auto& s) -> U64 { return sound(s[0]); }, false),
      subject<U64>(
          "sound-64", [](auto& s) -> U64 { return sound(s[0]); }, false),
  };
}

inline std::vector<Subject> subjects() {
  std::vector<Subject> all;
  for (const auto& group :
       {chaotic_subjects(), hashed_subjects(), combined_subjects(), faulty_subjects()}) {
    all.insert(all.end(), group.begin(), group.end());
  }
  return all;
}

}  // namespace rngscope::bench
