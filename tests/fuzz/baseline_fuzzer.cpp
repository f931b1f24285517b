#include <cstddef>
#include <cstdint>
#include <string_view>

#include "rngscope/core/error.hpp"
#include "rngscope/reports/gate/baseline.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text{reinterpret_cast<const char*>(data), size};
  try {
    static_cast<void>(baseline_to_json(rngscope::baseline_from_json(text, "the input")));
  } catch (const rngscope::Error&) {
    return 0;
  }
  return 0;
}
