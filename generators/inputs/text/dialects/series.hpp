#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rngscope/generators/inputs/text/dialects/dialect.hpp"

namespace rngscope {

/// The first values under one key of JSON, or after one label of a log.
struct NamedSeries {
  std::string name;
  std::vector<double> values;

  /// Adds the value of a number in any radix, of joined bytes or of a side of a coin.
  void add(std::string_view token);
};

/// Whether NamedSeries::add() takes it.
[[nodiscard]] bool is_value_token(std::string_view token);
/// Whether --column means this name, or the last of its parts.
[[nodiscard]] bool is_named_by(std::string_view name, std::string_view column);

/// Without --column: the only long series that could be random. Throws Error if that is in doubt.
/// `noun` is "key" or "label".
[[nodiscard]] const NamedSeries& obvious_series(std::span<const NamedSeries> all,
                                                const DialectSample& sample, std::string_view noun);
/// If one that was passed over could be a stuck source.
[[nodiscard]] std::optional<std::string> idle_series_note(std::span<const NamedSeries> all,
                                                          const NamedSeries& chosen);
[[nodiscard]] std::string list_series(std::span<const NamedSeries> all);

}  // namespace rngscope
