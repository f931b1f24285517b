// Writes the generator's words to standard output until the reader has had enough.

#include <array>
#include <cstdio>
#include <cstdlib>

#include "generator.hpp"

int main(int argc, char** argv) {
  Generator generator{argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 1};
  std::array<std::uint64_t, 4096> block{};
  do {
    for (std::uint64_t& word : block) word = generator();
  } while (std::fwrite(block.data(), sizeof block, 1, stdout) == 1);
}
