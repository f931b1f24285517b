#include "rngscope/generators/point_sets/lattice_points.hpp"

#include "rngscope/core/digits.hpp"
#include "rngscope/core/integers.hpp"

namespace rngscope {
namespace {

std::uint64_t multiply_add(std::uint64_t a, std::uint64_t x, std::uint64_t c, std::uint64_t m) {
  return static_cast<std::uint64_t>((UInt128{a} * x + c) % m);
}

/// The points (i z + offsets mod n) / n.
class LatticePoints final : public PointSet {
 public:
  LatticePoints(PointSetInfo info, std::vector<std::uint64_t> offsets)
      : PointSet{std::move(info)}, offsets_{std::move(offsets)} {}

  void fill(std::uint64_t first, std::span<double> rows) const override {
    const auto& [n, z] = *info().lattice;
    const std::size_t s = dimension();
    // Integers below 2^53 are exact as doubles, whose comparisons vectorise on every target.
    const auto modulus = static_cast<double>(n);
    const std::vector<double> steps(z.begin(), z.end());
    std::vector<double> state(s);
    for (std::size_t j = 0; j < s; ++j) {
      state[j] = static_cast<double>(multiply_add(first, z[j], offsets_[j], n));
    }
    for (std::size_t row = 0; row < rows.size(); row += s) {
      for (std::size_t j = 0; j < s; ++j) {
        rows[row + j] = state[j] / modulus;
        const double next = state[j] + steps[j];
        state[j] = next - (next >= modulus ? modulus : 0.0);
      }
    }
  }

  [[nodiscard]] PointSetPtr project(std::span<const std::size_t> coordinates) const override {
    PointSetInfo projected = projected_info(coordinates);
    std::vector<std::uint64_t> offsets;
    offsets.reserve(coordinates.size());
    for (const std::size_t j : coordinates) offsets.push_back(offsets_[j]);
    return std::make_shared<LatticePoints>(std::move(projected), std::move(offsets));
  }

  /// The largest embedded lattice: every p-th point, for the least prime p that divides n.
  [[nodiscard]] PointSetPtr smaller() const override {
    if (size() < 2) return nullptr;
    return lattice_points({size() / least_prime_factor(size()), info().lattice->z},
                          info().description);
  }

 private:
  std::vector<std::uint64_t> offsets_;
};

PointSetInfo lattice_info(LatticeRule rule, std::string description) {
  for (auto& component : rule.z) component %= rule.n;
  PointSetInfo info{std::move(description), rule.n, rule.z.size()};
  info.lattice = std::move(rule);
  return info;
}

}  // namespace

LatticeRule korobov_rule(std::uint64_t n, std::uint64_t a, std::size_t dimension) {
  LatticeRule rule{n, std::vector<std::uint64_t>(dimension, 1 % n)};
  for (std::size_t j = 1; j < dimension; ++j) rule.z[j] = multiply_add(a, rule.z[j - 1], 0, n);
  return rule;
}

PointSetPtr lattice_points(LatticeRule rule, std::string description) {
  std::vector<std::uint64_t> offsets(rule.z.size());
  return std::make_shared<LatticePoints>(lattice_info(std::move(rule), std::move(description)),
                                         std::move(offsets));
}

PointSetPtr lcg_tuples(std::uint64_t m, std::uint64_t a, std::uint64_t c, std::size_t dimension) {
  std::vector<std::uint64_t> offsets(dimension);
  for (std::size_t j = 1; j < dimension; ++j) offsets[j] = multiply_add(a, offsets[j - 1], c, m);
  return std::make_shared<LatticePoints>(
      lattice_info(korobov_rule(m, a, dimension), "all tuples of an LCG"), std::move(offsets));
}

}  // namespace rngscope
