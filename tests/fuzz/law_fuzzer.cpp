#include <cstddef>
#include <cstdint>
#include <string_view>

#include "rngscope/core/error.hpp"
#include "rngscope/generators/variates/laws.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const auto law = rngscope::make_law({reinterpret_cast<const char*>(data), size});
    static_cast<void>(law->cdf(law->quantile(0.3)));
  } catch (const rngscope::Error&) {
    return 0;
  }
  return 0;
}
