#include "rngscope/tests_stat/runner/share.hpp"

#include <algorithm>
#include <bit>

#include "rngscope/tests_stat/block.hpp"

namespace rngscope {
namespace {

/// Shares thin out in proportion to the input read, and reach their stated size here.
constexpr std::uint64_t kFullThinningBlocks = 256 * kMiB / kBlockBytes;
constexpr std::uint64_t kEarlyBlocks = 8 * kMiB / kBlockBytes;
constexpr std::uint64_t kLateBlocks = 2 * kGiB / kBlockBytes;

std::uint64_t stride_at(Share share, std::uint64_t index) {
  if (share.one_in == 1) return 1;
  if (std::bit_floor(index) == kLateBlocks) return share.one_in * share.late_thinning;
  if (index < kEarlyBlocks && share.early_one_in != 0) share.one_in = share.early_one_in;
  const std::uint64_t ramp = std::min(std::bit_floor(index), kFullThinningBlocks);
  return std::max<std::uint64_t>(1, share.one_in * ramp / kFullThinningBlocks);
}

}  // namespace

bool takes_block(Share share, std::uint64_t index, std::uint64_t phase) {
  // Runs are not staggered: a short doubling might then have none.
  const std::uint64_t place =
      share.together == 1 ? index + phase : index >> std::countr_zero(share.together);
  return (place & (stride_at(share, index) - 1)) == 0;
}

bool is_thinned_at(Share share, std::uint64_t index) { return stride_at(share, index) > 1; }

}  // namespace rngscope
