// Stands in for libFuzzer's main: gives each file to the fuzz target, which must not crash.
#include <cstddef>
#include <cstdint>
#include <span>

#include "support/paths.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

int main(int argc, char** argv) {
  for (const char* path : std::span{argv, static_cast<std::size_t>(argc)}.subspan(1)) {
    const std::string content = rngscope::test::read_file(path);
    LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(content.data()), content.size());
  }
}
