#pragma once

#include <cstdint>

#include "rngscope/core/results/generator_analysis.hpp"

/// Tail and cycle of x, f(x), f(f(x))... in constant memory. The state space must be finite.
namespace rngscope {

enum class CycleFinder { brent, floyd };

/// A marker jumps to the walker at each power of two, until the walker comes round to it.
template <class State, class Step>
[[nodiscard]] CycleWalk brent_cycle(const State& start, Step step) {
  CycleWalk walk{"brent", 0, 1};
  State marker = start;
  State walker = step(start);
  for (std::uint64_t power = 1; marker != walker; ++walk.length) {
    if (walk.length == power) {
      marker = walker;
      power *= 2;
      walk.length = 0;
    }
    walker = step(walker);
  }
  marker = walker = start;
  for (std::uint64_t i = 0; i < walk.length; ++i) walker = step(walker);
  for (; marker != walker; ++walk.tail) {
    marker = step(marker);
    walker = step(walker);
  }
  return walk;
}

/// A walker at twice the speed of another meets it at a multiple of the cycle length.
template <class State, class Step>
[[nodiscard]] CycleWalk floyd_cycle(const State& start, Step step) {
  CycleWalk walk{"floyd", 0, 1};
  State slow = step(start);
  State fast = step(slow);
  while (slow != fast) {
    slow = step(slow);
    fast = step(step(fast));
  }
  for (slow = start; slow != fast; ++walk.tail) {
    slow = step(slow);
    fast = step(fast);
  }
  for (fast = step(slow); slow != fast; ++walk.length) fast = step(fast);
  return walk;
}

}  // namespace rngscope
