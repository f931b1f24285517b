#include <array>
#include <cstdlib>

#include "rngscope/core/error.hpp"
#include "rngscope/generators/registry.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const auto generator = rngscope::make_generator({reinterpret_cast<const char*>(data), size}, 1);
    const rngscope::Range range = generator->range();
    std::array<std::uint64_t, 40> values{};
    generator->fill(values);
    for (const std::uint64_t value : values) {
      if (value < range.min || value > range.max) std::abort();
    }
  } catch (const rngscope::Error&) {
    return 0;
  }
  return 0;
}
