#include "rngscope/analysis/lattice/small_reduction.hpp"

#include <fplll.h>

namespace rngscope {

void lll_reduce_small(std::vector<std::vector<std::int64_t>>& basis) {
  const int size = static_cast<int>(basis.size());
  fplll::ZZ_mat<long> matrix{size, size};
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) matrix[i][j] = basis[i][j];
  }
  // If it gives up, the rows are still a basis, only less reduced.
  fplll::lll_reduction(matrix, fplll::LLL_DEF_DELTA, fplll::LLL_DEF_ETA, fplll::LM_FAST,
                       fplll::FT_DOUBLE);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) basis[i][j] = matrix[i][j].get_si();
  }
}

}  // namespace rngscope
