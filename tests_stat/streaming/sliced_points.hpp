#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// Birthday spacings and collisions among the tuples of successive words that fall in a thin slice
/// of their space. The slice is as densely filled as if all tuples had been kept, and only its own
/// points are sorted. Each round reads sixteen times more than the last, up to the largest.
///
/// Statistics: spacings that repeat another; points in an occupied cell of a coarse and of a fine
///             grid.
/// Null law:   the search goes on after the last word of a tuple, so given their number the points
///             are independent and uniform. The counts are Poisson, as in BirthdaySpacings and
///             Collision.
/// Valid if:   n^2 <= k / 256 for spacings, and n <= k / 128 for the grids.
class SlicedPoints final : public StreamingTest {
 public:
  struct Options {
    Field field;  ///< Of each word; all the bits of a source that has fewer.
    /// Of the fields end to end. The slice is where the first few are 0, and 64 more at most count.
    int tuple_bits = 64;
    int log2_points = 20;           ///< About so many in the largest round.
    int log2_bytes = 30;            ///< That the largest round reads.
    std::uint64_t most_rounds = 1;  ///< Of the largest size.
  };
  static constexpr TestDescription kDescription{
      "lattice", "Repeated spacings and collisions among the tuples in a thin slice of space",
      "Runs of draws that start alike go on in related ways, so rare events have the wrong odds."};

  SlicedPoints(const Options& options, const WordLayout& layout);

  [[nodiscard]] std::uint64_t minimum_bytes() const override { return first_round_bytes_; }
  [[nodiscard]] bool satisfied() const override { return rounds_left_ == 0; }
  void consume(const Block& block) override;
  void finish() override { count_round(); }
  [[nodiscard]] std::vector<Statistic> statistics() override;
  void fields(Archive& archive) override;

 private:
  struct Tally {
    std::uint64_t seen = 0;
    double expected = 0;
  };

  [[nodiscard]] int log2_points() const { return options_.log2_points - 3 * shrinking_; }
  [[nodiscard]] int slice_bits() const;
  [[nodiscard]] int cell_bits() const { return std::min(64, options_.tuple_bits - slice_bits()); }
  [[nodiscard]] std::uint64_t round_bytes(int shrinking) const {
    return std::uint64_t{1} << (options_.log2_bytes - 4 * shrinking);
  }
  [[nodiscard]] std::string describe(const char* name, const Tally& tally) const;
  void collect(const Block& block);
  void count_round();
  void count_collisions(int grid_bits, Tally& tally) const;
  void count_spacings(Tally& tally);

  Options options_;
  WordLayout layout_;
  int shrinking_;  ///< Steps from the largest round down to the present one.
  std::uint64_t first_round_bytes_;
  std::uint64_t rounds_left_;
  std::uint64_t bytes_ = 0;
  std::uint64_t round_end_;
  std::vector<std::uint32_t> places_;  ///< Scratch: the words of a block that are in the slice.
  std::vector<std::uint64_t> points_;
  std::array<Tally, 3> tallies_{};
};

}  // namespace rngscope::streaming
