#include "rngscope/analysis/discrepancy/ordered_sum.hpp"

#include <tbb/blocked_range.h>
#include <tbb/parallel_reduce.h>

namespace rngscope {

DoubleDouble ordered_sum(std::uint64_t count,
                         const std::function<DoubleDouble(std::uint64_t)>& term, const Stop& stop) {
  tbb::task_group_context context;
  return tbb::parallel_deterministic_reduce(
      tbb::blocked_range<std::uint64_t>{0, count}, DoubleDouble{},
      [&](const tbb::blocked_range<std::uint64_t>& range, DoubleDouble sum) {
        if (stop.requested()) context.cancel_group_execution();
        for (std::uint64_t k = range.begin(); k != range.end(); ++k) sum += term(k);
        return sum;
      },
      std::plus<>{}, context);
}

}  // namespace rngscope
