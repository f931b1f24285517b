#include "rngscope/tests_stat/testu01/cells/birthday_spacings.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <optional>

#include "rngscope/tests_stat/testu01/cells/bucket_sorter.hpp"
#include "rngscope/tests_stat/testu01/cells/repeat_counter.hpp"
#include "rngscope/tests_stat/testu01/cells/rounds.hpp"

namespace rngscope::testu01 {
namespace {

/// Cells as fractions of 2^64, so that a spacing around the year's end is a plain difference too.
using Birthdays = Buckets<std::uint64_t>;

double mean_repeated_spacings(const BirthdaySpacings& test, double cells) {
  return static_cast<double>(test.replications) * std::pow(test.n, 3) / (4 * cells);
}

void add_spacings(std::span<const std::uint64_t> days, int unused_bits, RepeatCounter& spacings) {
  std::array<std::uint64_t, kCellBatch> batch;
  for (std::size_t first = 0; first + 1 < days.size(); first += kCellBatch) {
    const std::size_t count = std::min(kCellBatch, days.size() - 1 - first);
    for (std::size_t i = 0; i < count; ++i) {
      batch[i] = (days[first + i + 1] - days[first + i]) >> unused_bits;
    }
    spacings.add({batch.data(), count});
  }
}

std::uint64_t count_repeated_spacings(const Birthdays& birthdays, int unused_bits,
                                      RepeatCounter& spacings) {
  std::vector<std::optional<std::array<std::uint64_t, 2>>> ends(kBucketCount);
  tbb::parallel_for(all_buckets(), [&](const tbb::blocked_range<std::size_t>& range) {
    BucketSorter sorter;
    for (std::size_t bucket = range.begin(); bucket < range.end(); ++bucket) {
      const std::span<const std::uint64_t> days = sorter.sorted(birthdays, bucket);
      if (days.empty()) continue;
      ends[bucket] = {days.front(), days.back()};
      add_spacings(days, unused_bits, spacings);
    }
  });
  std::erase(ends, std::nullopt);
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const std::array across{ends[i]->back(), ends[(i + 1) % ends.size()]->front()};
    add_spacings(across, unused_bits, spacings);
  }
  return spacings.count_and_clear();
}

}  // namespace

void BirthdaySpacings::check() const {
  const CellGrid grid{r, d, t};
  const bool is_fine_plane = t == 2 && d == 1U << 31 && r == 0 && n <= 1U << 26;
  require(grid.is_valid() || is_fine_plane, "BirthdaySpacings", CellGrid::kRestriction);
  require(n >= 2 && replications >= 1, "BirthdaySpacings", "n >= 2 and N >= 1");
  require(8 * mean_repeated_spacings(*this, grid.cells()) <= std::pow(grid.cells(), 0.25),
          "BirthdaySpacings", "2 N n^3 / d^t <= d^(t/4)");
}

Measurements BirthdaySpacings::run(WordStream& stream) const {
  check();
  const CellGrid grid{r, d, t};
  const int unused_bits = 64 - grid.bits();
  const auto deal = [unused_bits](std::uint64_t cell, const auto& put) {
    const std::uint64_t day = cell << unused_bits;
    put(day >> (64 - kBucketBits), day);
  };
  RepeatCounter spacings;
  std::uint64_t repeats = 0;
  fill_and_drain<Birthdays>(
      replications,
      [&](Birthdays& birthdays) {
        read_points(stream, n, grid, [&](Cells cells) { birthdays.add(cells, deal); });
      },
      [&](Birthdays& birthdays) {
        repeats += count_repeated_spacings(birthdays, unused_bits, spacings);
        birthdays.clear();
      });
  const double mean = mean_repeated_spacings(*this, grid.cells());
  Measurement measured = poisson_count(repeats, mean);
  if (r + grid.digit_bits() > stream.bits()) {
    // A 30-bit source reaches a quarter of the 2^62 cells. Two spacings that would be equal among
    // those stay equal only if both borrow from the leading digit or neither does: 2 times in 3.
    const double coarse_mean = mean * 4 * 2 / 3;
    measured.statistic = poisson_count(repeats, coarse_mean).statistic;
    measured.statistic.detail += " of 30-bit numbers";
    if (stream.is_stretched()) {
      measured.statistic.not_judged = "Its law is not known for a range just below 2^30.";
    }
  }
  return {measured};
}

}  // namespace rngscope::testu01
