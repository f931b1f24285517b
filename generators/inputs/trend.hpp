#pragma once

#include <span>

/// Whether a column of numbers could be the random values of a table.
namespace rngscope {

enum class Trend {
  lively,
  ordered,   ///< Row numbers, times or addresses, which may wrap.
  cyclic,    ///< A few values in turn, as the numbers of channels are.
  constant,  ///< In enough rows for that to be no chance.
  quiet,     ///< It seldom changes, as a slow clock or a rare event does.
};

[[nodiscard]] Trend trend_of(std::span<const double> values);
/// "never changes" and so on, if a faulty source could be like that. Else null.
[[nodiscard]] const char* idle_habit(Trend trend);

/// Whether two columns are too unlike to be draws of one law.
[[nodiscard]] bool are_unlike(std::span<const double> some, std::span<const double> others);

}  // namespace rngscope
