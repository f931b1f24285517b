#include "rngscope/tests_stat/testu01/batteries/pace.hpp"

#include <algorithm>

namespace rngscope::testu01 {
namespace {

constexpr double kSecondsToSettle = 3;

double work_before(std::span<const Row> rows, const Pace::Place& place, double seconds_per_word) {
  const auto work_of = [&](const Row& row) { return row.seconds + row.words * seconds_per_word; };
  double work = 0;
  for (const Row& row : rows.first(place.row)) work += work_of(row);
  if (place.row == rows.size()) return work;
  const Row& open = rows[place.row];
  return work +
         work_of(open) * std::min(1.0, static_cast<double>(place.words_into_row) / open.words);
}

}  // namespace

TestProgress Pace::at(std::span<const Row> rows, const Place& place) {
  if (!start_) start_ = place;
  const double done = work_before(rows, place, place.seconds_per_word);
  const double all = work_before(rows, {.row = rows.size()}, place.seconds_per_word);
  TestProgress progress{.test = rows[place.row].kind.name,
                        .tests_done = place.row,
                        .tests = rows.size(),
                        .share_done = done / all};
  const double seconds = place.seconds - start_->seconds;
  const double timed = done - work_before(rows, *start_, place.seconds_per_word);
  if (seconds >= kSecondsToSettle && timed > 0)
    progress.seconds_left = (all - done) * seconds / timed;
  return progress;
}

}  // namespace rngscope::testu01
