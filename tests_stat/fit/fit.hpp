#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

#include "rngscope/core/catalog.hpp"
#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"

namespace rngscope {

struct FitOptions {
  std::string law;  ///< A spec, such as "normal:mu=0,sigma=1".
  /// The bits of the uniforms behind a continuous sampler, if it promises some: 24, 53.
  std::optional<int> resolution;
  /// By default 2^24 values are analysed, and up to 2^28 are checked for being possible.
  /// With max_bytes, that much is read and all of it is analysed.
  RunOptions run;
  int value_bytes = sizeof(double);  ///< What one value counts towards max_bytes.
};

/// Writes the next values and returns how many: fewer than asked for only at the end.
template <class Value>
using BlockReader = std::function<std::size_t(std::span<Value>)>;

/// Tests a sampler's output against the law that it claims. Throws Error on a bad option.
/// Fills every field of the report but `source`, `reading`, `seed` and `command`.
[[nodiscard]] Report fit_reals(const BlockReader<double>& read, const FitOptions& options);
/// The same for uniform-int, or a law that needs_exact_integers(), from exact integers modulo 2^64.
[[nodiscard]] Report fit_integers(const BlockReader<std::uint64_t>& read,
                                  const FitOptions& options);

/// Whether the law has integers that a double would round. Throws Error on a bad spec.
[[nodiscard]] bool needs_exact_integers(std::string_view law);

/// Tests `count` values of a sampler in this process: `sampler()` gives one number.
template <class Draw>
[[nodiscard]] Report fit_sampler(Draw sampler, std::uint64_t count, FitOptions options) {
  const auto read = [&]<class Value>(std::span<Value> values) {
    for (Value& value : values) value = static_cast<Value>(sampler());
    return values.size();
  };
  options.run.max_bytes = count * static_cast<std::uint64_t>(options.value_bytes);
  if constexpr (std::is_integral_v<decltype(sampler())>) {
    if (needs_exact_integers(options.law)) return fit_integers(read, options);
  }
  return fit_reals(read, options);
}

/// The names that RunOptions::only takes.
[[nodiscard]] Catalog fit_test_catalog();

}  // namespace rngscope
