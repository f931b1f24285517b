#include "rngscope/generators/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace rngscope {

std::size_t Source::fill32(std::span<std::uint32_t> values) {
  std::array<std::uint64_t, 2048> wide;
  std::size_t filled = 0;
  while (filled < values.size()) {
    const std::size_t wanted = std::min(wide.size(), values.size() - filled);
    const std::size_t got = fill(std::span{wide}.first(wanted));
    for (std::size_t i = 0; i < got; ++i) values[filled + i] = static_cast<std::uint32_t>(wide[i]);
    filled += got;
    if (got < wanted) break;
  }
  return filled;
}

std::string Source::reading() const {
  const Range values = range();
  if (values.min == 0 && values.is_power_of_two()) {
    return fmt::format("{}-bit words", values.bits());
  }
  return fmt::format("integers from {} to {}", values.min, values.max);
}

}  // namespace rngscope
