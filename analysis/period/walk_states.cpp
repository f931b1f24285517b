#include <bit>

#include "rngscope/analysis/period/period.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMaxStateBits = 22;
constexpr std::uint32_t kMaxStates = 1U << kMaxStateBits;

template <class Step>
CycleWalk walk(std::uint32_t start, Step step, CycleFinder finder) {
  return finder == CycleFinder::brent ? brent_cycle(start, step) : floyd_cycle(start, step);
}

std::optional<CycleWalk> walk_lcg(const LcgAlgebra& lcg, CycleFinder finder) {
  if (lcg.modulus > kMaxStates) return std::nullopt;
  const auto step = [m = lcg.modulus.get_ui(), a = lcg.step.multiplier.get_ui(),
                     c = lcg.step.increment.get_ui()](std::uint32_t x) {
    return static_cast<std::uint32_t>((a * x + c) % m);
  };
  return walk(static_cast<std::uint32_t>(lcg.state.get_ui()), step, finder);
}

/// The state is one number: in base m, the newest value is its lowest digit, and each component
/// has the digits above those of the one before.
std::optional<CycleWalk> walk_mrg(const MrgAlgebra& mrg, CycleFinder finder) {
  BigInt states = 1;
  BigInt start;
  for (const auto& [recurrence, state] : mrg.components) {
    for (std::size_t i = state.size(); i-- > 0;) {
      start += states * state[i];
      states *= recurrence.modulus;
      if (states > kMaxStates) return std::nullopt;
    }
  }
  const auto step = [&](std::uint32_t digits) {
    std::uint32_t next = 0;
    std::uint32_t place = 1;
    for (const auto& [recurrence, state] : mrg.components) {
      const auto m = static_cast<std::uint32_t>(recurrence.modulus.get_ui());
      const std::uint32_t newest_place = place;
      std::uint64_t sum = 0;
      for (std::size_t lag = 1; lag <= recurrence.order(); ++lag, digits /= m) {
        sum += recurrence.coefficients[lag - 1].get_ui() * (digits % m);
        place *= m;
        if (lag < recurrence.order()) next += place * (digits % m);
      }
      next += newest_place * static_cast<std::uint32_t>(sum % m);
    }
    return next;
  };
  return walk(static_cast<std::uint32_t>(start.get_ui()), step, finder);
}

/// The state bits of all words, which are adjacent within each, side by side in one number.
std::optional<CycleWalk> walk_linear(const LinearAlgebra& linear, CycleFinder finder) {
  if (linear.map.dimension() > kMaxStateBits) return std::nullopt;
  const Gf2State& masks = linear.map.masks;
  Gf2State words = linear.state;
  const auto pack = [&] {
    std::uint64_t bits = 0;
    for (std::size_t i = masks.size(); i-- > 0;) {
      bits = bits << std::popcount(masks[i]) | words[i] >> std::countr_zero(masks[i]);
    }
    return static_cast<std::uint32_t>(bits);
  };
  const auto step = [&](std::uint32_t bits) {
    for (std::size_t i = 0; i < masks.size(); bits >>= std::popcount(masks[i++])) {
      words[i] = std::uint64_t{bits} << std::countr_zero(masks[i]) & masks[i];
    }
    linear.map.step(words);
    return pack();
  };
  return walk(pack(), step, finder);
}

}  // namespace

std::optional<CycleWalk> walk_states(const ExactAlgebra& algebra, CycleFinder finder) {
  const auto* recurrence = &algebra.recurrence;
  if (const auto* lcg = std::get_if<LcgAlgebra>(recurrence)) return walk_lcg(*lcg, finder);
  if (const auto* mrg = std::get_if<MrgAlgebra>(recurrence)) return walk_mrg(*mrg, finder);
  if (const auto* linear = std::get_if<LinearAlgebra>(recurrence)) {
    return walk_linear(*linear, finder);
  }
  return std::nullopt;
}

}  // namespace rngscope
