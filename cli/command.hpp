#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace rngscope::cli {

enum class ExitCode { pass = 0, fail = 1, bad_input = 2, inconclusive = 3 };

/// Parses one value into its typed setting. Throws Error on a bad one.
using Setter = std::function<void(std::string_view value)>;

/// One entry of a command's help. Options start with "--"; the rest are positional.
struct Argument {
  std::string name;
  std::string value_name;  ///< "FILE", "N". Empty for a flag, which takes no value.
  std::string help;
  Setter set;  ///< Called once for each value, before the command runs.
  bool required = false;
  bool repeatable = false;

  [[nodiscard]] bool is_option() const { return name.starts_with("--"); }
};

/// A command as data, from which come the parser, the help, the man page and shell completion.
/// Its setters write to settings that `run` keeps alive.
struct Command {
  std::string name;
  std::string summary;
  std::string example;  ///< A whole command line.
  std::vector<Argument> arguments;
  std::function<ExitCode()> run;
  std::vector<Command> subcommands;

  void option(std::string option_name, std::string value_name, std::string help, Setter set) {
    arguments.push_back(
        {std::move(option_name), std::move(value_name), std::move(help), std::move(set)});
  }
  void flag(std::string flag_name, std::string help, bool& setting) {
    option(std::move(flag_name), {}, std::move(help),
           [&setting](std::string_view) { setting = true; });
  }
  void positional(const std::string& value_name, std::string help, std::string& setting) {
    option(value_name, value_name, std::move(help),
           [&setting](std::string_view value) { setting = value; });
    arguments.back().required = true;
  }
};

/// Parses the arguments against `root` and runs the command that they name.
/// `help [COMMAND]` stands for `[COMMAND] --help`.
[[nodiscard]] ExitCode dispatch(const Command& root, int argc, const char* const* argv);

}  // namespace rngscope::cli
