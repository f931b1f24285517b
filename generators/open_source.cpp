#include "rngscope/generators/open_source.hpp"

#include <filesystem>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/data_source.hpp"
#include "rngscope/generators/inputs/plugin_source.hpp"
#include "rngscope/generators/inputs/reals.hpp"
#include "rngscope/generators/point_sets/registry.hpp"
#include "rngscope/generators/registry.hpp"
#include "rngscope/generators/variates/laws.hpp"

namespace rngscope {
namespace {

/// If a spec that names no generator was meant as something else, says how to write that.
void refuse_near_misses(const std::string& spec) {
  const std::string name = Spec::name_of(spec);
  if (is_point_set(spec)) {
    refuse(
        "{} is a point set: it is built to be more even than random, so statistical tests do not "
        "apply. Measure it with: rngscope analyze {}",
        excerpt(spec), shell_quote(spec));
  }
  if (is_law(spec)) {
    refuse(
        "{} is a law, not a source of uniform words; to check variates against it use: "
        "rngscope fit SOURCE --law {}",
        excerpt(spec), shell_quote(spec));
  }
  if (name == "-" || name.starts_with("stdin")) {
    refuse("unknown source {}; for standard input write stdin32, stdin64 or stdin.FORMAT",
           excerpt(spec));
  }
  std::error_code ignored;
  const auto status = std::filesystem::status(spec, ignored);
  if (!exists(status) && name.find_first_of("/.") == std::string::npos) return;
  if (is_directory(status)) return;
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
  if (!is_generator(request.spec)) refuse_near_misses(request.spec);
  return make_generator(request.spec, request.seed);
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
