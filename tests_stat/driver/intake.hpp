#pragma once

#include <algorithm>
#include <exception>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"
#include "rngscope/generators/partial_read.hpp"

namespace rngscope {

/// Every read of a run's input goes through this. The clock, an interrupt and an error all reach
/// the suite as the end of the input, and this remembers which it was.
struct Intake {
  const RunOptions& options;
  std::uint64_t taken = 0;              ///< Values; for a suite with no single input, steps.
  std::optional<std::uint64_t> cut_at;  ///< Repeats a run that was cut after so many.
  std::optional<Ended> ended;
  std::exception_ptr error;
  std::function<void()> on_read;
  bool has_read = false;

  /// Ends the input if the run is to stop here. Returns whether it has ended.
  bool poll() {
    if (!ended && options.stop.interrupted()) ended = Ended::interrupt;
    if (!ended && (options.stop.out_of_time() || taken >= cut_at.value_or(taken + 1))) {
      ended = Ended::time;
    }
    return ended.has_value();
  }

  /// Call it in the handler of an Error: ends the input, or throws on.
  void fail() {
    if (!options.report_errors) throw;
    error = std::current_exception();
    ended = Ended::error;
  }

  /// Gives what `read(values)` does, but nothing once the input has ended.
  template <class Value, class Read>
  std::size_t take(std::span<Value> values, const Read& read) {
    // The first read goes ahead in any case: it gives what the source buffered as it was opened.
    if (values.empty() || (std::exchange(has_read, true) ? poll() : ended.has_value())) return 0;
    const std::size_t wanted = std::min<std::uint64_t>(values.size(), cut_at.value_or(-1) - taken);
    std::size_t got = 0;
    try {
      got = read(values.first(wanted));
    } catch (const Error& cause) {
      got = PartialRead::filled_before(cause);
      fail();
    }
    taken += got;
    if (got < values.size() && !poll()) ended = Ended::input;
    if (on_read) on_read();
    return got;
  }
};

}  // namespace rngscope
