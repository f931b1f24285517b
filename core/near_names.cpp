#include "rngscope/core/near_names.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

#include "rngscope/core/text.hpp"

namespace rngscope {
namespace {

struct Synonym {
  std::string_view word;
  std::string_view name;
};

/// Words with a meaning of their own, which are no slip for whatever looks like them.
constexpr auto kSynonyms = std::to_array<Synonym>({
    {"mean", "mu"},
    {"sd", "sigma"},
    {"std", "sigma"},
    {"lambda", "rate"},
    {"lambda", "mean"},
    {"mt", "mt19937"},
    {"mersenne-twister", "mt19937"},
    {"rand", "glibc-rand"},
    {"randn", "normal"},
    {"--resume", "--state"},
    {"--checkpoint", "--state"},
    {"--timeout", "--max-time"},
});

/// Insertions, deletions, replacements and swaps of neighbours (optimal string alignment).
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  std::vector<std::size_t> previous;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    const std::vector<std::size_t> before = std::exchange(previous, row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t replaced = previous[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
      row[j] = std::min({replaced, previous[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
        row[j] = std::min(row[j], before[j - 2] + 1);
    }
  }
  return row.back();
}

std::string without_dashes(std::string_view name) {
  return to_lower(name.substr(std::min(name.find_first_not_of('-'), name.size())));
}

std::size_t slips_allowed(std::size_t length) {
  if (length < 3) return 0;
  return length < 7 ? 1 : length < 14 ? 2 : 3;
}

}  // namespace

std::optional<std::string> name_meant(std::string_view name, std::span<const std::string> known) {
  constexpr std::size_t kShortestAbbreviation = 3;
  bool has_meaning = false;
  for (const Synonym& synonym : kSynonyms) {
    if (synonym.word != to_lower(name)) continue;
    if (std::ranges::count(known, synonym.name) > 0) return std::string{synonym.name};
    has_meaning = true;
  }
  if (has_meaning) return std::nullopt;

  const std::string wanted = without_dashes(name);
  std::optional<std::string> nearest;
  std::pair<bool, std::size_t> best;
  for (const std::string& candidate : known) {
    const std::string plain = without_dashes(candidate);
    const bool abbreviated = wanted.size() >= kShortestAbbreviation && plain.starts_with(wanted);
    const std::size_t slips = edit_distance(wanted, plain);
    if (!abbreviated && slips > slips_allowed(std::max(wanted.size(), plain.size()))) continue;
    if (const std::pair rank{!abbreviated, slips}; !nearest || rank < best) {
      nearest = candidate;
      best = rank;
    }
  }
  return nearest;
}

}  // namespace rngscope
