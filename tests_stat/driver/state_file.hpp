#pragma once

#include <functional>
#include <future>
#include <string>

#include "rngscope/core/archive.hpp"
#include "rngscope/core/stop.hpp"

namespace rngscope {

/// The file of a saved run: lines of text that say whose it is, the bytes of an Archive, and a
/// checksum of both.
class StateFile {
 public:
  using Fields = std::function<void(Archive&)>;

  /// `settings` is one line with all that the run's numbers depend on, but for its byte limit.
  /// Throws Error if the file could not be written.
  StateFile(std::string path, std::string settings);

  /// False if there is no such file. Throws Error, and leaves the file alone, if it is damaged, is
  /// of another release or other settings, or if `fields` throws.
  [[nodiscard]] bool load(const Fields& fields) const;
  /// Takes the state as it is now, into memory.
  void capture(const Fields& fields);
  /// Whether captures would still take under 1% of the time.
  [[nodiscard]] bool is_cheap_to_capture() const { return since_.seconds() >= 100 * last_seconds_; }
  /// Starts to replace the file, in one step, if a state has been captured since the last time.
  /// The run goes on meanwhile.
  void start_writing();
  /// Waits for that, and throws its Error. So does capture().
  void finish_writing();

 private:
  std::string path_;
  std::string settings_;
  std::string captured_;  ///< Its memory is used again, which costs far less than fresh pages.
  bool is_unwritten_ = false;
  double last_seconds_ = 0;
  Stopwatch since_;
  std::future<void> writing_;  ///< Last, so that it ends before what it uses.
};

}  // namespace rngscope
