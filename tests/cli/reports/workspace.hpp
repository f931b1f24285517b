#pragma once

#include <gmock/gmock.h>

#include <string>

#include "rngscope/core/text.hpp"
#include "support/paths.hpp"
#include "support/shell.hpp"

namespace rngscope::test {

/// A test that runs commands in a folder of its own, where $ROOT is the checkout.
class Workspace : public ::testing::Test {
 protected:
  [[nodiscard]] ShellResult run(const std::string& command) const {
    return shell("ROOT=" + shell_quote(source_dir().string()) + "; " + command, folder_.path());
  }

  /// Expects that exit status, and returns all that the command printed.
  std::string expect(int status, const std::string& command) const {
    const ShellResult result = run(command);
    EXPECT_EQ(result.status, status) << command << '\n' << result.out << result.err;
    return result.out + result.err;
  }

  void expect_valid_json(const std::string& files) const {
    expect(0, "/usr/bin/python3 -m jsonschema $(printf -- '-i %s ' " + files +
                  ") \"$ROOT/docs/report.schema.json\"");
  }

  void write(const std::string& name, const std::string& content) const {
    folder_.write(name, content);
  }
  [[nodiscard]] std::string read(const std::string& name) const {
    return read_file(folder_.path() / name);
  }

 private:
  TempDir folder_;
};

}  // namespace rngscope::test
