#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

#include "rngscope/generators/inputs/descriptor.hpp"

namespace rngscope {

/// A shell command whose output we read. It runs under a keeper process, which kills the command
/// and all its descendants as soon as the command ends, this object is destroyed, or we die.
class ChildProcess {
 public:
  explicit ChildProcess(const std::string& command);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  [[nodiscard]] Descriptor take_output() { return std::move(output_); }
  /// Once the output has ended: "exited with status 3", or nothing if all went well.
  [[nodiscard]] std::optional<std::string> failure();

 private:
  Descriptor output_;
  Descriptor lifeline_;  ///< The keeper sees it close, and sends the wait status through it.
  pid_t keeper_ = -1;
};

}  // namespace rngscope
