#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/tests_stat/testu01/cells/buckets.hpp"

namespace rngscope::testu01 {

/// Sorts buckets of 64-bit keys that were parted by their leading bits. It takes linear time if the
/// next bits are spread evenly, and m log m if not.
class BucketSorter {
 public:
  /// Valid until the next call.
  [[nodiscard]] std::span<const std::uint64_t> sorted(const Buckets<std::uint64_t>& buckets,
                                                      std::size_t bucket);

 private:
  void sort_by_two_digits(std::span<std::uint64_t> keys);

  Buckets<std::uint64_t>::Pieces pieces_;
  std::vector<std::uint64_t> halfway_;
  std::vector<std::uint64_t> sorted_;
};

}  // namespace rngscope::testu01
