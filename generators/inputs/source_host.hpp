#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "rngscope/core/stop.hpp"
#include "rngscope/generators/source.hpp"

namespace rngscope {

/// Runs the sources of someone else's code in a process of their own. If that code exits, crashes
/// or hangs, the call throws an Error that names it, and this process goes on.
class SourceHost {
 public:
  using Opener = std::function<std::unique_ptr<Source>(std::uint64_t seed)>;

  /// The process starts at the first open(), and ends with this and the last of its sources.
  SourceHost(std::string label, Opener opener);

  /// A call has hung if it takes over `patience_seconds`, or has stalled when time runs out.
  [[nodiscard]] std::unique_ptr<Source> open(std::uint64_t seed, const Stop& stop,
                                             double patience_seconds) const;

  class Process;

 private:
  std::shared_ptr<Process> process_;
};

}  // namespace rngscope
