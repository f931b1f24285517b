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
  void set_stamp(std::string stamp) { stamp_ = std::move(stamp); }

 protected:
  std::string reading_;
  std::vector<std::string> notes_;
  std::vector<std::string> hints_;
  std::optional<std::uint64_t> seed_;
  std::string stamp_;  ///< As ByteStream gives it.
};

/// Integers from outside. It watches the first values for a range narrower than the one assumed.
class InputSource : public Source, public InputAccount {
 public:
  [[nodiscard]] Range range() const final { return range_; }
  [[nodiscard]] std::string reading() const final { return reading_; }
  [[nodiscard]] std::vector<std::string> notes() const override;
  [[nodiscard]] std::optional<std::uint64_t> seed() const final { return seed_; }

  /// Counts by reading on, up to a few million values.
  [[nodiscard]] Remainder remainder() override;
  [[nodiscard]] std::optional<std::string> bookmark() final {
    return stamp_.empty() ? std::nullopt : std::optional{stamp_};
  }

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

  static constexpr std::size_t kWatched = std::size_t{1} << 16;

  Range range_;

 private:
  bool assumed_ = false;
  Range seen_{~std::uint64_t{0}, 0};
  std::size_t watched_ = 0;
};

/// The narrowest usual word, of 1, 8, 16, 32 or 64 bits, for `count` values of up to `bits` bits.
[[nodiscard]] int usual_word_bits(int bits, std::size_t count);

}  // namespace rngscope
