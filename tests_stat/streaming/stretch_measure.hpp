#pragma once

#include <cstdint>
#include <string>

#include "rngscope/tests_stat/kernels/stretch_counts.hpp"

namespace rngscope::streaming {

using LongStretchCounts = StretchCountsOf<std::int64_t>;

/// The null law of one of the StretchMeasures, and its meaning in words.
class StretchMeasure {
 public:
  StretchMeasure(std::size_t index, const WordLayout& layout);

  /// At least ln P[measure >= value] in a stretch of so many bytes.
  [[nodiscard]] double log_p(std::int64_t value, std::uint64_t bytes) const;
  /// A value that chance gives to about one such stretch in 10^12, or fewer.
  [[nodiscard]] std::int64_t glaring(std::uint64_t bytes) const;

  /// What a stretch shows, as a share of its trials, and what the rest of the input does.
  struct Contrast {
    std::string claim;  ///< "bit 3 is 1 in 75% of words"
    double inside = 0;
    double outside = 0;
    double expected = 0;
    int bit = -1;  ///< The source's, if the measure is of one.
  };
  [[nodiscard]] Contrast contrast(const StretchCounts& stretch, std::uint64_t bytes,
                                  const LongStretchCounts& all, std::uint64_t all_bytes) const;

 private:
  enum class Kind { one_bit, all_bits, squares, equal_bytes };

  [[nodiscard]] std::uint64_t trials(std::uint64_t bytes) const;
  [[nodiscard]] std::size_t place(int bit) const;
  /// From a count at each place, or at each lag.
  template <class CountAt>
  [[nodiscard]] double share(CountAt count_at, int bit, std::uint64_t bytes) const;
  [[nodiscard]] std::string claim(int bit, double share) const;

  WordLayout layout_;
  Kind kind_;
  std::size_t row_;         ///< Of `excess`, or the lag of `equal_bytes`.
  int compared_bytes_ = 0;  ///< Of every 8.
};

}  // namespace rngscope::streaming
