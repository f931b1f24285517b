#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "rngscope/generators/outputs/bit_packer.hpp"
#include "rngscope/tests_stat/driver/suite.hpp"

namespace rngscope::nist {

/// A sequence of bits. Bit i is bit i % 64 of word i / 64.
class Sequence {
 public:
  /// Up to `bits` bits: fewer if the input ends. Its tests give up once `stop` is requested.
  Sequence(BitPacker& packer, std::size_t bits, Stop stop = {}) : stop_{std::move(stop)} {
    while (size_ < bits) {
      const int count = static_cast<int>(std::min<std::size_t>(64, bits - size_));
      const auto word = packer.take(count);
      if (!word) break;
      words_.push_back(reverse_bits(*word) >> (64 - count));
      size_ += static_cast<std::size_t>(count);
    }
    words_.push_back(0);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] unsigned operator[](std::size_t i) const { return words_[i / 64] >> i % 64 & 1; }

  /// The 64 bits from `first` < size() on, the first of them lowest; zeros after the end.
  [[nodiscard]] std::uint64_t window(std::size_t first) const {
    const std::size_t shift = first % 64;
    return words_[first / 64] >> shift | words_[first / 64 + 1] << 1 << (63 - shift);
  }

  /// For a loop at `position` that moves by `step`: now and then, throws StepAbandoned if stopped.
  void poll(std::size_t position, std::size_t step) const {
    if (position % kPolledBits < step && stop_.requested()) throw StepAbandoned{};
  }

  /// Calls visit(bits, count) on [first, first + length) in pieces of up to `step` bits. Above its
  /// own `count` bits, each piece carries those that follow it.
  template <class Visit>
  void for_each_piece(std::size_t first, std::size_t length, std::size_t step, Visit visit) const {
    for (std::size_t done = 0; done < length; done += step) {
      poll(first + done, step);
      visit(window(first + done), static_cast<int>(std::min(step, length - done)));
    }
  }

 private:
  static constexpr std::size_t kPolledBits = std::size_t{1} << 20;

  Stop stop_;
  std::vector<std::uint64_t> words_;
  std::size_t size_ = 0;
};

}  // namespace rngscope::nist
