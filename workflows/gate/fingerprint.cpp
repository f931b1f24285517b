#include "rngscope/workflows/gate/fingerprint.hpp"

#include <algorithm>
#include <bit>

#include "rngscope/core/integers.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kValuesKept = 16;

}  // namespace

// Stored baselines depend on this hash: the sum of mix64(value + position * gamma). As mix64 is a
// bijection, a change to any one value always changes it.
template <class Word>
std::size_t FingerprintedSource::absorb(std::span<Word> buffer, std::size_t filled) {
  fingerprint_.ended = fingerprint_.ended || filled < buffer.size();
  std::span<Word> values = buffer.first(filled);
  for (; !values.empty() && count_ < kValuesKept; values = values.subspan(1), ++count_) {
    fingerprint_.first.push_back(values.front());
  }
  while (!values.empty()) {
    if (std::has_single_bit(count_)) fingerprint_.segments.emplace_back();
    const std::size_t taken =
        std::min<std::uint64_t>(values.size(), std::bit_ceil(count_ + 1) - count_);
    std::uint64_t sum = fingerprint_.segments.back().hash;
    std::uint64_t salt = count_ * kGoldenGamma;
    for (const Word value : values.first(taken)) {
      sum += mix64(value + salt);
      salt += kGoldenGamma;
    }
    count_ += taken;
    fingerprint_.segments.back() = {count_, sum};
    values = values.subspan(taken);
  }
  return filled;
}

std::size_t FingerprintedSource::fill(std::span<std::uint64_t> values) {
  return absorb(values, inner_.fill(values));
}

std::size_t FingerprintedSource::fill32(std::span<std::uint32_t> values) {
  return absorb(values, inner_.fill32(values));
}

}  // namespace rngscope
