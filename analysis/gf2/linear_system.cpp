#include "rngscope/analysis/gf2/linear_system.hpp"

#include <algorithm>
#include <bit>

#include "rngscope/core/gf2_linear_map.hpp"

namespace rngscope {
namespace {

bool has_term(const std::vector<std::uint64_t>& row, std::size_t i) {
  return (row[i / 64] >> i % 64 & 1) != 0;
}

}  // namespace

bool Gf2System::add_row(Row row) {
  std::size_t pivot = unknowns_;
  for (std::size_t i = 0; i < unknowns_; ++i) {
    if (!rows_[i].empty() && has_term(row, i)) add_state(row, rows_[i]);
  }
  for (std::size_t word = row.size(); word-- > 0;) {
    if (row[word] != 0) pivot = 64 * word + std::countr_zero(row[word]);
  }
  if (pivot == unknowns_) return !has_term(row, unknowns_);
  for (Row& other : rows_) {
    if (!other.empty() && has_term(other, pivot)) add_state(other, row);
  }
  rows_[pivot] = std::move(row);
  ++rank_;
  return true;
}

std::optional<bool> Gf2System::value_of(std::size_t unknown) const {
  const Row& row = rows_[unknown];
  if (row.empty()) return std::nullopt;
  const bool sum = has_term(row, unknowns_);
  int terms = sum ? -1 : 0;
  for (const std::uint64_t word : row) terms += std::popcount(word);
  return terms == 1 ? std::optional{sum} : std::nullopt;
}

}  // namespace rngscope
