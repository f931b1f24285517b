#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

#include "rngscope/core/stop.hpp"
#include "rngscope/generators/inputs/descriptor.hpp"

namespace rngscope {

/// A shell command whose output we read. It runs under a keeper process, which kills the command
/// and all its descendants as soon as the command ends, this object is destroyed, or we die.
class ChildProcess {
 public:
  /// A command that has a channel can write to this descriptor too, or if it is a socket, read.
  static constexpr int kChannel = 4;
  enum class Channel { none, open, socket };

  explicit ChildProcess(const std::string& command, Channel channel = Channel::none);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  [[nodiscard]] Descriptor take_output() { return std::move(output_); }
  [[nodiscard]] Descriptor take_channel() { return std::move(channel_); }
  /// False if `stop` came before the command had ended.
  [[nodiscard]] bool await_end(const Stop& stop);
  /// Once it has ended: "exited with status 3", or nothing if all went well.
  [[nodiscard]] std::optional<std::string> failure();

 private:
  Descriptor output_;
  Descriptor channel_;
  Descriptor lifeline_;  ///< The keeper sees it close, and sends the wait status through it.
  pid_t keeper_ = -1;
};

/// What a wait status says: "exited with status 0", "was killed by signal 11 (Segmentation fault)".
[[nodiscard]] std::string describe_exit(int status);
/// Whether a message holds such a description, of a crash.
[[nodiscard]] bool tells_of_crash(std::string_view message);

}  // namespace rngscope
