#include "rngscope/analysis/lattice/reduction.hpp"

#include <fplll.h>

#include <mutex>

#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

using FplllMatrix = fplll::ZZ_mat<mpz_t>;

/// fplll's enumeration and its long double conversions use process-wide state. Only its LLL in
/// doubles may run without this lock.
std::unique_lock<std::mutex> lock_fplll() {
  static std::mutex mutex;
  return std::unique_lock{mutex};
}

/// Exchanges the entries of the two, with no copy.
void swap_entries(IntegerBasis& basis, FplllMatrix& matrix) {
  for (int i = 0; i < matrix.get_rows(); ++i) {
    for (int j = 0; j < matrix.get_cols(); ++j) {
      mpz_swap(basis[i][j].get_mpz_t(), matrix[i][j].get_data());
    }
  }
}

FplllMatrix matrix_like(const IntegerBasis& basis) {
  return {static_cast<int>(basis.size()), static_cast<int>(basis[0].size())};
}

void require_success(int status) {
  if (status != fplll::RED_SUCCESS) {
    refuse("lattice reduction failed ({}); try fewer dimensions", fplll::RED_STATUS_STR[status]);
  }
}

void reduce(FplllMatrix& matrix) {
  if (fplll::lll_reduction(matrix, fplll::LLL_DEF_DELTA, fplll::LLL_DEF_ETA, fplll::LM_FAST,
                           fplll::FT_DOUBLE) == fplll::RED_SUCCESS) {
    return;
  }
  const auto lock = lock_fplll();
  require_success(fplll::lll_reduction(matrix));
}

}  // namespace

void lll_reduce(IntegerBasis& basis) {
  if (basis.empty()) return;
  FplllMatrix matrix = matrix_like(basis);
  swap_entries(basis, matrix);
  reduce(matrix);
  swap_entries(basis, matrix);
}

std::vector<BigInt> reduce_and_find_shortest(IntegerBasis& basis) {
  // Block reduction repays its cost by shrinking the enumeration, from about this many rows.
  constexpr int kBlockReductionFrom = 30;
  constexpr int kBlockSize = 20;
  FplllMatrix matrix = matrix_like(basis);
  swap_entries(basis, matrix);
  reduce(matrix);
  std::vector<fplll::Z_NR<mpz_t>> coordinates;
  {
    const auto lock = lock_fplll();
    if (matrix.get_rows() >= kBlockReductionFrom) {
      constexpr int kPrecision = 120;
      require_success(fplll::bkz_reduction(matrix, kBlockSize, fplll::BKZ_AUTO_ABORT,
                                           fplll::FT_MPFR, kPrecision));
    }
    require_success(fplll::shortest_vector(matrix, coordinates, fplll::SVPM_PROVED));
  }
  swap_entries(basis, matrix);
  std::vector<BigInt> shortest(basis[0].size());
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    for (std::size_t j = 0; j < shortest.size(); ++j) {
      mpz_addmul(shortest[j].get_mpz_t(), coordinates[i].get_data(), basis[i][j].get_mpz_t());
    }
  }
  return shortest;
}

std::vector<BigInt> shortest_vector(IntegerBasis basis) { return reduce_and_find_shortest(basis); }

BigInt squared_norm(const std::vector<BigInt>& vector) {
  BigInt sum;
  for (const BigInt& entry : vector) sum += entry * entry;
  return sum;
}

}  // namespace rngscope
