#include <array>
#include <cstdint>

#include "rngscope/core/error.hpp"
#include "rngscope/generators/inputs/wrappers/wrappers.hpp"

/// Any bytes, through the recognition of wrappers and through each decoder.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using enum rngscope::Wrapper;
  const std::string_view bytes{reinterpret_cast<const char*>(data), size};
  for (const auto wrapper : {gzip, zstd, base64, dump, hex, fortran, counted}) {
    try {
      auto stream = rngscope::open_memory_bytes("input", bytes);
      static_cast<void>(rngscope::recognise_wrapper(*stream));
      const auto inner = rngscope::unwrap(std::move(stream), wrapper);
      std::array<char, 4093> block{};
      while (inner.bytes->read(block) == block.size()) {
      }
    } catch (const rngscope::Error&) {
      continue;
    }
  }
  return 0;
}
