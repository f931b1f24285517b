#pragma once

#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include "rngscope/tests_stat/testu01/chunks.hpp"
#include "rngscope/tests_stat/testu01/measurement.hpp"

/// Two-level tests: N replications on successive words, and one statistic of their N results.
namespace rngscope::testu01 {

/// One after another, for replications that each use every core.
template <class Replication>
[[nodiscard]] auto replicate(std::size_t replications, Replication one) {
  std::vector<std::invoke_result_t<Replication&>> results;
  results.reserve(replications);
  while (results.size() < replications) results.push_back(one());
  return results;
}

/// Side by side, for replications that are each one of the `items`: `one(its words)`.
template <class Replication>
[[nodiscard]] auto replicate(WordStream& stream, const Items& items, const Replication& one) {
  std::vector<std::invoke_result_t<const Replication&, Words>> results(items.count);
  for_each_chunk(stream, items, [&](const Chunk& chunk) {
    for (std::size_t i = 0; i < chunk.items; ++i) {
      results[chunk.first_item + i] =
          one(chunk.words.subspan(i * items.words_each, items.words_each));
    }
  });
  return results;
}

/// A sum of chi-squares, which is one on the sum of their degrees of freedom.
[[nodiscard]] Measurement sum_of(std::span<const ClassFit> fits);
[[nodiscard]] inline Measurement sum_of(const ClassFit& fit) { return sum_of({&fit, 1}); }
/// A sum of standard normals, divided by the root of their number.
[[nodiscard]] Measurement sum_of(std::span<const NormalScore> scores);

/// The Anderson-Darling test that values of distribution functions, two or more, are uniform on
/// [0, 1].
[[nodiscard]] Measurement uniformity_of(std::span<const double> values);

}  // namespace rngscope::testu01
