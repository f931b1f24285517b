#include "rngscope/analysis/equidistribution/equidistribution.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace rngscope {
namespace {

/// x^-depth (lead + the state's outputs as coefficients of 1/x, 1/x^2...).
struct Series {
  Gf2State state;
  std::uint64_t lead = 0;
  std::uint64_t depth = 0;
};

enum class BitOrder { top_first, bottom_first };

/// A reduced basis: one series for each bit kept, whose lead has that bit as its first.
class ReducedBasis {
 public:
  ReducedBasis(const Gf2LinearMap& map, BitOrder order)
      : map_{&map}, order_{order}, dimension_{map.dimension()}, kept_{low_mask(map.output_bits)} {
    rows_.reserve(map.output_bits);
    for (int rank = 0; rank < map.output_bits; ++rank) {
      const int bit = order == BitOrder::top_first ? map.output_bits - 1 - rank : rank;
      rows_.push_back({Gf2State(map.masks.size()), std::uint64_t{1} << bit, 0});
    }
  }

  /// Adds a vector to the lattice. Like Euclid's algorithm, this ends when it is reduced to zero.
  void insert(Series series) {
    while (find_lead(series)) {
      Series& row = rows_[first_bit_rank(series.lead)];
      if (row.depth < series.depth) std::swap(row, series);
      series.lead ^= row.lead;
      add_state(series.state, row.state);
    }
  }

  void drop_last_bit() {
    Series last = std::move(rows_.back());
    rows_.pop_back();
    kept_ &= ~last.lead;
    last.lead = 0;
    for (Series& row : rows_) row.lead &= kept_;
    insert(std::move(last));
  }

  [[nodiscard]] std::uint64_t least_depth() const {
    return std::ranges::min_element(rows_, {}, &Series::depth)->depth;
  }

 private:
  [[nodiscard]] int first_bit_rank(std::uint64_t lead) const {
    return order_ == BitOrder::top_first ? std::countl_zero(lead) - (64 - map_->output_bits)
                                         : std::countr_zero(lead);
  }

  /// False if the series is zero, as it is once as many outputs as the state has bits are.
  bool find_lead(Series& series) const {
    for (std::size_t zeros = 0; series.lead == 0; ++zeros, ++series.depth) {
      if (zeros == dimension_) return false;
      series.lead = map_->step(series.state) & kept_;
    }
    return true;
  }

  const Gf2LinearMap* map_;
  BitOrder order_;
  std::size_t dimension_;
  std::uint64_t kept_;
  std::vector<Series> rows_;
};

std::vector<std::uint64_t> dimensions(const Gf2LinearMap& map, const LinearStructure& structure,
                                      BitOrder order) {
  ReducedBasis basis{map, order};
  for (const Gf2State& state : structure.spanning) basis.insert({state});
  std::vector<std::uint64_t> k(map.output_bits);
  for (std::size_t v = k.size(); v > 0; --v) {
    k[v - 1] = basis.least_depth();
    if (v > 1) basis.drop_last_bit();
  }
  return k;
}

}  // namespace

Equidistribution equidistribution_of(const Gf2LinearMap& map, const LinearStructure& structure) {
  const auto words = structure.characteristic.words();
  BigInt bits;
  mpz_import(bits.get_mpz_t(), words.size(), -1, sizeof(words[0]), 0, 0, words.data());
  return {.degree = structure.characteristic.degree(),
          .weight = mpz_popcount(bits.get_mpz_t()),
          .polynomial = "0x" + bits.get_str(16),
          .k = dimensions(map, structure, BitOrder::top_first),
          .k_low_bits = dimensions(map, structure, BitOrder::bottom_first)};
}

}  // namespace rngscope
