#pragma once

#include <filesystem>
#include <string>

namespace rngscope::test {

struct ShellResult {
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs a bash command in `directory`, with the built `rngscope` first on PATH and no input.
[[nodiscard]] ShellResult shell(const std::string& command,
                                const std::filesystem::path& directory = ".");

}  // namespace rngscope::test
