#include <cstddef>
#include <cstdint>
#include <string_view>

#include "rngscope/core/error.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/generators/inputs/taken_bits.hpp"

namespace {

template <class Parse>
bool accepts(Parse parse) {
  try {
    static_cast<void>(parse());
    return true;
  } catch (const rngscope::Error&) {
    return false;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text{reinterpret_cast<const char*>(data), size};
  accepts([&] { return rngscope::format_bytes(rngscope::parse_bytes(text, "size")); });
  accepts([&] { return rngscope::parse_seconds(text, "time"); });
  accepts([&] { return rngscope::Spec{text}.integers("a"); });
  accepts([&] { return rngscope::Spec{text}.reals("c"); });
  accepts([&] { return rngscope::taken_bits_text(rngscope::parse_taken_bits(text, "bits")); });
  return 0;
}
