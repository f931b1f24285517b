#include "rngscope/tests_stat/driver/threads.hpp"

#include <oneapi/tbb/info.h>
#include <sys/resource.h>

#include <algorithm>

#include "rngscope/core/integers.hpp"

namespace rngscope {
namespace {

/// A stack, and the heap that glibc reserves for a thread: 64 MiB, and twice that for a moment.
constexpr std::uint64_t kAddressSpaceEach = 136 * kMiB;
constexpr std::uint64_t kAddressSpaceOfTests = 640 * kMiB;

}  // namespace

int usable_threads(int wanted) {
  const std::uint64_t threads = wanted > 0 ? wanted : tbb::info::default_concurrency();
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &limit);
  const std::uint64_t spare =
      limit.rlim_cur - std::min<rlim_t>(limit.rlim_cur, kAddressSpaceOfTests);
  return static_cast<int>(std::min(threads, 1 + spare / kAddressSpaceEach));
}

}  // namespace rngscope
