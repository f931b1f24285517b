#pragma once

#include <array>
#include <optional>

#include "rngscope/tests_stat/streaming/stretch_measure.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// The worst stretch of the input, and where it lies. It needs every block.
///
/// The windows are the cells of 4 KiB, and all half-overlapping ones of 8 KiB, 16 KiB and so on to
/// 256 MiB. Each is measured in nine ways (StretchMeasures), and only the records are kept.
///
/// Statistics: the least likely record of the bits, of their changes from word to word, and of
///             equal bytes close together.
/// Null law:   a union bound, in which each length of window and each measure has an equal part.
class Transient final : public StreamingTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "transient", "Biased, sticky or repeated bits in any stretch of the input",
      "At least one stretch of the output is far from random, and spoils what is computed from "
      "it."};

  Transient(Options /*none*/, const WordLayout& layout) : layout_{layout}, masks_{layout} {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override { return kCellBytes; }
  void consume(const Block& block) override;
  [[nodiscard]] std::vector<Statistic> statistics() override;
  [[nodiscard]] bool is_bound(std::size_t /*statistic*/) const override { return true; }
  [[nodiscard]] std::vector<Structure> structures() const override;
  void fields(Archive& archive) override { archive(scales_, lead_, earlier_, cells_); }

 private:
  static constexpr std::size_t kMeasures = std::tuple_size_v<StretchMeasures>;
  static constexpr std::size_t kScales = 17;

  /// Bytes of the input, from `begin` up to `end`.
  struct Extent {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
    [[nodiscard]] std::uint64_t bytes() const { return end - begin; }
  };
  /// Of one measure in the windows of one length.
  struct Record {
    std::int64_t value = -1;
    std::uint64_t end = 0;
    std::int64_t glaring_from = 0;
    std::uint64_t glaring = 0;  ///< Windows with such a value.
    Extent glare;               ///< From the first of them to the last.
    StretchCounts counts;
  };
  /// The windows of kCellBytes << s bytes, for scale s.
  struct Scale {
    std::uint64_t windows = 0;
    StretchMeasures gates{};  ///< A value below its gate changes no record.
    /// The last two windows that start at a multiple of their length, by the parity of that.
    std::array<StretchCounts, 2> aligned;
    std::array<Record, kMeasures> records;
  };
  struct Finding {
    Statistic statistic;
    std::optional<Structure> structure;
  };

  void add_scales(std::uint64_t cells);
  void add_cell(const std::byte* cell);
  void note(std::size_t scale, const StretchCounts& counts, const StretchMeasures& measures,
            std::uint64_t end);
  [[nodiscard]] LongStretchCounts totals() const;
  [[nodiscard]] Finding worst_of_three(std::size_t statistic) const;
  [[nodiscard]] Finding explain(std::size_t measure, std::size_t scale, double log_p) const;
  [[nodiscard]] Extent closest_extent(std::size_t measure, std::size_t scale) const;
  [[nodiscard]] std::string name_of(Extent extent) const;
  [[nodiscard]] std::uint64_t values_in(std::uint64_t bytes) const {
    return bytes / layout_.word_bytes() * layout_.values_per_word;
  }

  WordLayout layout_;
  CellMasks masks_;
  std::vector<Scale> scales_;
  std::array<std::byte, kCellLeadBytes> lead_{};  ///< The end of the block before.
  LongStretchCounts earlier_;                     ///< Of all aligned windows of the last scale.
  std::uint64_t cells_ = 0;
  StretchCounts straddling_;  ///< Room for a window that is not aligned.
};

}  // namespace rngscope::streaming
