#include "rngscope/analysis/identify/outputs.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "rngscope/core/integers.hpp"

namespace rngscope {

std::vector<std::uint64_t> Outputs::fractions() const {
  const UInt128 size = UInt128{range.max - range.min} + 1;
  std::vector<std::uint64_t> scaled(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    scaled[i] = static_cast<std::uint64_t>((UInt128{values[i] - range.min} << 64) / size);
  }
  return scaled;
}

std::vector<std::uint64_t> Outputs::steps(int order) const {
  std::vector<std::uint64_t> differences = fractions();
  for (int pass = 0; pass < order && !differences.empty(); ++pass) {
    std::adjacent_difference(differences.begin(), differences.end(), differences.begin());
    differences.erase(differences.begin());
  }
  return differences;
}

std::vector<std::uint64_t> Outputs::shuffled() const {
  std::vector<std::uint64_t> others{values.begin(), values.end()};
  for (std::size_t i = 1; i < others.size(); ++i) std::swap(others[i], others[mix64(i) % (i + 1)]);
  return others;
}

std::optional<Structure> find_constant(const Outputs& outputs) {
  const std::span<const std::uint64_t> x = outputs.values;
  if (x.size() < kFewestOutputs || std::ranges::adjacent_find(x, std::not_equal_to{}) != x.end())
    return std::nullopt;
  return Structure{.kind = StructureKind::cycle,
                   .description = "The output has period 1.",
                   .log10_p = -static_cast<double>(x.size() - 1) * std::log10(outputs.range_size()),
                   .state_bits = 0,
                   .period = 1,
                   .tail = 0};
}

}  // namespace rngscope
