#include "rngscope/tests_stat/testu01/cells/serial_over.hpp"

#include <numeric>

#include "rngscope/tests_stat/testu01/cells/cell_counts.hpp"
#include "rngscope/tests_stat/testu01/cells/equal_classes.hpp"

namespace rngscope::testu01 {

void SerialOver::check() const {
  const CellGrid grid{r, d, t};
  require(grid.is_valid(), "SerialOver", CellGrid::kRestriction);
  require(t >= 2 && grid.last_cell() < kMostCountedCells, "SerialOver", "t >= 2 and d^t <= 2^26");
  require(fills_classes(n, grid.cells()), "SerialOver", kFilledClasses);
  require(n >> 32 == 0 && replications == 1, "SerialOver", "n < 2^32 and N = 1");
}

Measurements SerialOver::run(WordStream& stream) const {
  check();
  const CellGrid grid{r, d, t};
  TupleCircle circle{stream, n, grid};
  const std::vector<std::uint32_t> counts =
      count_in_cells(n, grid.last_cell() + 1,
                     [&](std::size_t count, const CellSink& sink) { circle.read(count, sink); });
  std::vector<std::uint32_t> shorter(counts.size() / d);
  for (std::size_t i = 0; i < shorter.size(); ++i) {
    const std::span continuations = std::span{counts}.subspan(i * d, d);
    shorter[i] = std::accumulate(continuations.begin(), continuations.end(), 0U);
  }
  return {multinomial_fit(
      pearson_of_equal<std::uint32_t>(counts) - pearson_of_equal<std::uint32_t>(shorter),
      static_cast<double>(counts.size() - shorter.size()), n)};
}

}  // namespace rngscope::testu01
