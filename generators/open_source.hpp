#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "rngscope/core/run_options.hpp"
#include "rngscope/generators/source.hpp"

namespace rngscope {

/// Which source to open, and how to read it.
struct SourceRequest {
  std::string spec;  ///< A generator, `stdin32`, `file:PATH`, `exec.u64:COMMAND`, `plugin:PATH`...
  std::uint64_t seed = kDefaultSeed;
  std::optional<Range> range;         ///< Declared by --bits or --range.
  std::optional<std::string> column;  ///< Of a table: its header, or its number from 1.
  Stop stop;                          ///< Ends a read that is waiting for input.
};

/// Throws Error if the spec is bad or its input cannot be opened. A plugin is loaded into this
/// process; SourceSpec::open() keeps it apart.
[[nodiscard]] std::unique_ptr<Source> open_source(const SourceRequest& request);

}  // namespace rngscope
