#pragma once

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>

#include "rngscope/generators/open_source.hpp"
#include "rngscope/generators/outputs/writers.hpp"

namespace rngscope::bench {

/// A temporary file of a good generator's output, removed on destruction.
struct ScratchFile {
  std::string path =
      std::filesystem::temp_directory_path() / ("rngscope-bench-" + std::to_string(getpid()));

  ScratchFile(const std::string& generator, std::string_view format, std::uint64_t count) {
    std::ofstream file{path, std::ios::binary};
    file.exceptions(std::ios::failbit | std::ios::badbit);
    write_words(*open_source({generator}),
                {.format = parse_data_format(format),
                 .count = count,
                 .sink = [&](std::string_view bytes) { return (file << bytes).good(); }});
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { unlink(path.c_str()); }
};

}  // namespace rngscope::bench
