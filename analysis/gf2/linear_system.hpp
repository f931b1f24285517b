#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace rngscope {

/// Linear equations over GF(2), kept in reduced row echelon form as they come.
class Gf2System {
 public:
  explicit Gf2System(std::size_t unknowns) : unknowns_{unknowns}, rows_(unknowns) {}

  /// Adds: the unknowns i for which `has(i)` sum to `sum`. False if that contradicts the others.
  template <class Has>
  bool add(Has has, bool sum) {
    Row row(unknowns_ / 64 + 1);
    for (std::size_t i = 0; i < unknowns_; ++i) row[i / 64] |= std::uint64_t{has(i)} << i % 64;
    row.back() |= std::uint64_t{sum} << unknowns_ % 64;
    return add_row(std::move(row));
  }

  [[nodiscard]] bool is_solved() const { return rank_ == unknowns_; }
  /// Absent while the equations leave it open.
  [[nodiscard]] std::optional<bool> value_of(std::size_t unknown) const;

 private:
  using Row = std::vector<std::uint64_t>;  ///< The sum follows the unknowns.

  bool add_row(Row row);

  std::size_t unknowns_;
  std::size_t rank_ = 0;
  std::vector<Row> rows_;  ///< By pivot; empty where there is none.
};

}  // namespace rngscope
