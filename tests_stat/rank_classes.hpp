#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/analysis/probability/contingency.hpp"

namespace rngscope {

/// A sequence whose items have each been put in one of a few classes.
struct Classified {
  std::vector<std::uint8_t> classes;
  std::size_t count = 0;
};

/// Classes of about equal size, by value. If there are no more values than classes, each has its
/// own. They depend on the values and not on their order, so tests of independence may use them.
struct RankClasses : Classified {
  RankClasses(std::span<const std::uint64_t> keys, std::size_t most);

  /// The least and the greatest key of each class.
  std::vector<std::uint64_t> lows;
  std::vector<std::uint64_t> highs;
};

/// Counts item i of `first` with item i + lag of `second`.
[[nodiscard]] CountTable cross(const Classified& first, const Classified& second,
                               std::size_t lag = 0);

}  // namespace rngscope
