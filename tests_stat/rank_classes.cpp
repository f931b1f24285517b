#include "rngscope/tests_stat/rank_classes.hpp"

#include <algorithm>

#include "rngscope/analysis/sorting.hpp"

namespace rngscope {

RankClasses::RankClasses(std::span<const std::uint64_t> keys, std::size_t most) {
  std::vector<std::uint64_t> sorted(keys.begin(), keys.end());
  sort_words(sorted);
  const bool are_few =
      sorted.size() - count_repeats(std::span<const std::uint64_t>{sorted}) <= most;
  for (auto first = sorted.begin(); first != sorted.end();) {
    const auto left = static_cast<std::size_t>(sorted.end() - first);
    auto last = first + (are_few ? 0 : (left - 1) / (most - lows.size()));
    // A common value is not to swallow the rare ones below it.
    const auto [from, to] = std::equal_range(first, sorted.end(), *last);
    if (lows.size() + 1 < most && from != first && to - from > last - first) last = from - 1;
    lows.push_back(*first);
    highs.push_back(*last);
    first = std::upper_bound(last, sorted.end(), *last);
  }
  count = lows.size();
  classes.resize(keys.size());
  std::ranges::transform(keys, classes.begin(), [this](std::uint64_t key) {
    return static_cast<std::uint8_t>(std::ranges::lower_bound(highs, key) - highs.begin());
  });
}

CountTable cross(const Classified& first, const Classified& second, std::size_t lag) {
  CountTable table{first.count, second.count};
  for (std::size_t i = 0; i + lag < second.classes.size(); ++i)
    ++table.at(first.classes[i], second.classes[i + lag]);
  return table;
}

}  // namespace rngscope
