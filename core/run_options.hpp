#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "rngscope/core/stop.hpp"

namespace rngscope {

inline constexpr std::uint64_t kDefaultSeed = 1;
inline constexpr double kDefaultAlpha = 1e-6;

/// The budget and verdict settings of any statistical run.
struct RunOptions {
  double alpha = kDefaultAlpha;            ///< False-alarm rate of the whole run.
  std::optional<std::uint64_t> max_bytes;  ///< Replaces the run's own limit.
  Stop stop;
  int threads = 0;                ///< 0 means every core.
  bool keep_going = false;        ///< Go on after the first failure.
  std::vector<std::string> only;  ///< Names of the tests or families to run; empty means all.
  /// Called now and then, from one thread at a time; `total` is 0 when there is no limit.
  std::function<void(std::uint64_t bytes, std::uint64_t total)> on_progress;
};

}  // namespace rngscope
