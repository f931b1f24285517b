#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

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
/// That `subject` was passed over and `--column COLUMN` tests it, if a faulty source could have
/// that trend.
[[nodiscard]] std::optional<std::string> idle_note(Trend trend, std::string_view subject,
                                                   std::string_view column);

/// Whether two columns are too unlike to be draws of one law.
[[nodiscard]] bool are_unlike(std::span<const double> some, std::span<const double> others);

}  // namespace rngscope
