#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <vector>

#include "rngscope/tests_stat/testu01/cells/buckets.hpp"
#include "rngscope/tests_stat/testu01/cells/cell_readers.hpp"

namespace rngscope::testu01 {

/// Counts the keys that equal an earlier one. It is fastest if few do, and few are 2^42 or more.
class RepeatCounter {
 public:
  /// At most kCellBatch keys. Several threads may call it at once.
  void add(Cells keys);
  /// Uses every core, and forgets the keys.
  [[nodiscard]] std::uint64_t count_and_clear();

 private:
  Buckets<std::uint32_t> narrow_;
  std::mutex wide_mutex_;
  std::vector<std::uint64_t> wide_;
};

/// The sum of the repeats among the cells that each of so many calls of `read` gives.
[[nodiscard]] std::uint64_t count_collisions(std::size_t replications,
                                             const std::function<void(const CellSink&)>& read);

}  // namespace rngscope::testu01
