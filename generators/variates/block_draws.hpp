#pragma once

#include <cstddef>
#include <span>

#include "rngscope/generators/variates/uniforms.hpp"

namespace rngscope {

/// Turns `draw()` into a function that fills a block and returns how much of it: less than all
/// only if the uniforms have ended.
template <class Draw>
[[nodiscard]] auto block_draws(Draw draw) {
  return [draw]<class Value>(std::span<Value> block) {
    std::size_t count = 0;
    try {
      for (; count < block.size(); ++count) block[count] = static_cast<Value>(draw());
    } catch (const EndOfUniforms&) {
      return count;
    }
    return count;
  };
}

}  // namespace rngscope
