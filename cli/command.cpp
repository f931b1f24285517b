#include "rngscope/cli/command.hpp"

#include <CLI/CLI.hpp>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/core/version.hpp"

namespace rngscope::cli {
namespace {

void declare(CLI::App& app, const Argument& argument) {
  if (argument.value_name.empty()) {
    app.add_flag_callback(argument.name, [&argument] { argument.set({}); }, argument.help);
    return;
  }
  const auto set_each = [&argument](const CLI::results_t& values) {
    if (values.size() > 1 && !argument.repeatable) {
      refuse("{} is given more than once; keep one", argument.name);
    }
    for (const std::string& value : values) argument.set(value);
    return true;
  };
  const bool positional = !argument.is_option();
  CLI::Option* option = app.add_option(argument.name, CLI::callback_t{set_each}, argument.help);
  option->type_name(positional ? "" : argument.value_name)->required(argument.required);
  if (argument.repeatable || !positional) option->take_all();
  if (argument.repeatable && positional) option->expected(1, -1)->allow_extra_args();
}

void declare(CLI::App& app, const Command& command) {
  app.footer("Example:\n  " + command.example)->allow_extras();
  for (const Argument& argument : command.arguments) declare(app, argument);
  for (const Command& sub : command.subcommands) {
    declare(*app.add_subcommand(sub.name, sub.summary), sub);
  }
  app.require_subcommand(0, 1);
}

[[noreturn]] void refuse_extra(const Command& command, const std::string& word) {
  const std::string advice = "Add --help to see them all.";
  std::vector<std::string> known;
  if (word.size() > 1 && word.front() == '-') {
    known.emplace_back("--help");
    for (const Argument& argument : command.arguments) known.push_back(argument.name);
    refuse_unknown("option", word.substr(0, word.find('=')), known, advice);
  }
  for (const Command& sub : command.subcommands) known.push_back(sub.name);
  if (!known.empty()) refuse_unknown("command", word, known);
  refuse("unexpected argument {}; quote a source that has spaces in it. Example: {}", excerpt(word),
         command.example);
}

ExitCode run_parsed(const CLI::App& app, const Command& command) {
  if (const auto extras = app.remaining(); !extras.empty()) refuse_extra(command, extras.front());
  for (const Command& sub : command.subcommands) {
    if (app.got_subcommand(sub.name)) return run_parsed(*app.get_subcommand(sub.name), sub);
  }
  if (!command.run) refuse("a command is needed\n\n{}", app.help());
  return command.run();
}

}  // namespace

ExitCode dispatch(const Command& root, int argc, const char* const* argv) {
  CLI::App app{root.summary, root.name};
  app.set_version_flag("--version", root.name + " " + std::string{version()});
  declare(app, root);
  std::vector<const char*> words(argv, argv + argc);
  if (argc > 1 && std::string_view{words[1]} == "help") {
    words.erase(words.begin() + 1);
    words.push_back("--help");
  }
  try {
    app.parse(static_cast<int>(words.size()), words.data());
  } catch (const CLI::Success& help_or_version) {
    app.exit(help_or_version);
    return ExitCode::pass;
  } catch (const CLI::ParseError& error) {
    refuse("{}; add --help for the usage and an example", error.what());
  }
  return run_parsed(app, root);
}

}  // namespace rngscope::cli
