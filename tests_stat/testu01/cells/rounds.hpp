#pragma once

#include <oneapi/tbb/parallel_invoke.h>

#include <array>
#include <cstddef>

namespace rngscope::testu01 {

/// Calls `fill(buffer)` and then `drain(buffer)` so many times. Only one thread at a time can read
/// the stream, so the others drain one round while the next is filled.
template <class Buffer, class Fill, class Drain>
void fill_and_drain(std::size_t rounds, const Fill& fill, const Drain& drain) {
  std::array<Buffer, 2> buffers;
  fill(buffers[0]);
  for (std::size_t i = 1; i < rounds; ++i) {
    tbb::parallel_invoke([&] { drain(buffers[(i - 1) % 2]); }, [&] { fill(buffers[i % 2]); });
  }
  drain(buffers[(rounds - 1) % 2]);
}

}  // namespace rngscope::testu01
