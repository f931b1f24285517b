#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/generators/source.hpp"

namespace rngscope {

/// What the readers of every format have in common: where the data came from, and what to tell the
/// user about it.
class InputAccount {
 public:
  /// Puts the name of a container, such as "NumPy array of ", before the reading.
  void wrap(const std::string& container) { reading_ = container + reading_; }
  void add_note(std::string note) { notes_.push_back(std::move(note)); }
  void set_seed(std::optional<std::uint64_t> seed) { seed_ = seed; }

 protected:
  std::string reading_;
  std::vector<std::string> notes_;
  std::optional<std::uint64_t> seed_;
};

/// Integers from outside. It watches the first values for a range narrower than the one assumed.
class InputSource : public Source, public InputAccount {
 public:
  [[nodiscard]] Range range() const final { return range_; }
  [[nodiscard]] std::string reading() const final { return reading_; }
  [[nodiscard]] std::vector<std::string> notes() const override;
  [[nodiscard]] std::optional<std::uint64_t> seed() const final { return seed_; }

  /// Raw data of no stated word size is read as 32-bit words. Called before the first read, this
  /// makes it bytes instead, for batteries that are defined on a file's bits in order.
  virtual void prefer_bytes() {}

 protected:
  /// Sets the range to the one declared, which the reading then mentions, or else to `assumed`.
  void set_range(const std::optional<Range>& declared, Range assumed);

  template <class Word>
  void watch(std::span<Word> values) {
    if (!assumed_) return;
    for (const Word value : values.first(std::min(values.size(), kWatched - watched_))) {
      seen_ = {std::min<std::uint64_t>(seen_.min, value),
               std::max<std::uint64_t>(seen_.max, value)};
      ++watched_;
    }
  }

  Range range_;

 private:
  static constexpr std::size_t kWatched = std::size_t{1} << 16;

  bool assumed_ = false;
  Range seen_{~std::uint64_t{0}, 0};
  std::size_t watched_ = 0;
};

/// The narrowest usual word, of 1, 8, 16, 32 or 64 bits, for `count` values of up to `bits` bits.
[[nodiscard]] int usual_word_bits(int bits, std::size_t count);

}  // namespace rngscope
