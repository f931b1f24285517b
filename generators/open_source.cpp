#include "rngscope/generators/open_source.hpp"

#include <filesystem>
#include <random>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/engine_source.hpp"
#include "rngscope/generators/inputs/data_source.hpp"
#include "rngscope/generators/inputs/plugin_source.hpp"
#include "rngscope/generators/inputs/reals.hpp"

namespace rngscope {
namespace {

/// If a spec that names no generator looks like an attempt at an outside source, says how.
void refuse_near_misses(const std::string& spec) {
  const std::string name = Spec::name_of(spec);
  if (name == "-" || name.starts_with("stdin")) {
    refuse("unknown source {}; for standard input write stdin32, stdin64 or stdin.FORMAT",
           excerpt(spec));
  }
  std::error_code ignored;
  const auto status = std::filesystem::status(spec, ignored);
  if (!exists(status) && name.find_first_of("/.") == std::string::npos) return;
  if (spec.ends_with(".so")) {
    refuse("{} is a path; to load it as a plugin write {}", excerpt(spec),
           shell_quote("plugin:" + spec));
  }
  const bool is_program =
      is_regular_file(status) &&
      (status.permissions() & std::filesystem::perms::owner_exec) != std::filesystem::perms::none;
  refuse("{} looks like a path; to read the file write {}{}", excerpt(spec),
         shell_quote("file:" + spec), is_program ? ", or to run it exec.FORMAT:COMMAND" : "");
}

std::unique_ptr<Source> open_generator(const SourceRequest& request) {
  if (Spec::name_of(request.spec) == "plugin") {
    const std::size_t colon = request.spec.find(':');
    const std::string path = colon == std::string::npos ? "" : request.spec.substr(colon + 1);
    if (path.empty()) refuse("plugin needs a path: plugin:PATH.so");
    return open_plugin(path, request.seed);
  }
  refuse_near_misses(request.spec);
  return std::make_unique<EngineSource<std::mt19937_64>>(std::mt19937_64{request.seed});
}

}  // namespace

std::unique_ptr<Source> open_source(const SourceRequest& request) {
  if (is_data_source(request.spec)) return open_data_source(request);
  auto source = open_generator(request);
  if (request.range && *request.range != source->range()) {
    refuse("{} declares its own range, {}..{}; --bits and --range are for stdin, file and exec",
           excerpt(request.spec), source->range().min, source->range().max);
  }
  if (request.column)
    refuse("--column is for tables, and {} is a generator", excerpt(request.spec));
  return source;
}

}  // namespace rngscope
