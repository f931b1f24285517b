#include "rngscope/analysis/identify/explanations.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

namespace rngscope {
namespace {

using enum StructureKind;

constexpr std::array kMostTellingFirst{cycle,      prime_linear, lagged,     lattice,
                                       gf2_linear, recurrence,   transient,  stuck_bit,
                                       biased_bit, state_size,   copied_bit, add_rotate_xor};

constexpr std::size_t kManyBits = 16;

bool is_long_sum(const Structure& structure) {
  return structure.kind == lagged && structure.lags.size() > 2;
}

/// A sum implies longer ones, so the fewest terms come first, and then the shortest lags.
std::pair<std::size_t, std::uint64_t> length_of_sum(const Structure& structure) {
  if (!is_long_sum(structure)) return {};
  return {structure.lags.size(), structure.lags.back()};
}

/// Among so many sums of three or four terms, some vanish for any small modulus or period.
bool is_simpler(const Structure& cause, const Structure& long_sum) {
  if (!cause.defect) return false;
  if (cause.kind != lattice) return cause.kind == prime_linear || cause.kind == cycle;
  return cause.modulus_log2 || cause.relation.size() <= long_sum.lags.back();
}

bool follows_from(const Structure& effect, const Structure& cause) {
  constexpr std::uint64_t kShortPeriod = 1 << 16;
  if (effect.kind == cause.kind) return true;
  // Nearly any other flaw biases some XOR of a few words.
  if (effect.kind == add_rotate_xor) return cause.defect && cause.kind != state_size;
  const bool is_symptom =
      effect.kind == state_size || effect.kind == biased_bit || effect.kind == copied_bit;
  switch (cause.kind) {
    case cycle:
      if (cause.period == 1) return effect.kind != stuck_bit && effect.kind != transient;
      return cause.period <= kShortPeriod
                 ? is_symptom || effect.kind == lagged || effect.kind == gf2_linear
                 : effect.kind == state_size;
    case lagged:
      return effect.kind == lattice || is_symptom;
    case transient:
      return is_symptom;
    case lattice:
    case gf2_linear:
    case recurrence:
      return effect.kind == copied_bit;
    case stuck_bit:
    case biased_bit:
      // A state is estimated from 4 times too many repeats, which a bit lost by each of two
      // words gives.
      return effect.kind == state_size && cause.lost_bits > 0.5;
    default:
      return false;
  }
}

}  // namespace

std::vector<Structure> best_explanations(std::vector<Structure> found) {
  std::ranges::stable_sort(found, {}, [](const Structure& structure) {
    return std::tuple{std::ranges::find(kMostTellingFirst, structure.kind), !structure.defect,
                      !structure.modulus_log2, length_of_sum(structure)};
  });
  // A linear generator has three-term multiples far beyond its state, which are not its design.
  std::optional<double> state_bits;
  for (const Structure& structure : found) {
    if (structure.kind == lattice && structure.modulus_log2) state_bits = structure.modulus_log2;
    if (structure.kind == gf2_linear && structure.bits.size() >= kManyBits)
      state_bits = static_cast<double>(*structure.degree);
  }
  std::erase_if(found, [&](const Structure& structure) {
    return structure.kind == lagged && state_bits &&
           static_cast<double>(structure.lags.back()) > *state_bits;
  });
  // Close values stay close under a small multiplier or a repeat, and those say more.
  const auto is_one_lag = [](const Structure& s) { return s.kind == lagged && s.lags.size() == 1; };
  const auto says_more = [](const Structure& s) { return s.kind == lattice || s.kind == cycle; };
  if (std::ranges::any_of(found, says_more)) std::erase_if(found, is_one_lag);
  const std::vector<Structure> others = found;
  std::erase_if(found, [&](const Structure& sum) {
    return is_long_sum(sum) &&
           std::ranges::any_of(others, [&](const Structure& s) { return is_simpler(s, sum); });
  });
  std::vector<Structure> best;
  for (Structure& candidate : found) {
    const auto explains = [&](const Structure& cause) { return follows_from(candidate, cause); };
    if (std::ranges::none_of(best, explains)) best.push_back(std::move(candidate));
  }
  return best;
}

}  // namespace rngscope
