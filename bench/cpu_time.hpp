#pragma once

#include <sys/resource.h>

namespace rngscope::bench {

/// The CPU seconds that `work` takes, in this process and in the children that it waits for.
template <class Work>
double cpu_seconds_of(Work work) {
  const auto now = [] {
    double seconds = 0;
    for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
      rusage usage{};
      getrusage(who, &usage);
      for (const timeval time : {usage.ru_utime, usage.ru_stime}) {
        seconds += static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
      }
    }
    return seconds;
  };
  const double start = now();
  work();
  return now() - start;
}

}  // namespace rngscope::bench
