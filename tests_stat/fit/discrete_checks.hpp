#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/core/archive.hpp"
#include "rngscope/generators/variates/laws.hpp"
#include "rngscope/tests_stat/fit/findings.hpp"

namespace rngscope {

/// Counts of integers modulo 5040, which gives their residues modulo every number up to 10, 12, 14,
/// 15 and 16.
inline constexpr std::size_t kResidueCycle = 5040;

/// The residue class whose count is furthest from its exact binomial law.
[[nodiscard]] Statistic worst_residue(std::span<const std::uint64_t> counts,
                                      std::span<const double> probabilities);

/// The counts of a discrete law's values against their exact probabilities, by the G-test and by
/// the worst count, and for integers their residues. A very wide law is cut into ranges of values.
class DiscreteChecks {
 public:
  explicit DiscreteChecks(const Law& law);

  /// Takes a value that the law can give.
  void add(double x);
  void report(FitFindings& findings) const;
  void fields(Archive& archive) { archive(counts_, residues_); }

 private:
  [[nodiscard]] std::vector<double> residue_probabilities() const;

  const Law& law_;
  std::vector<double> ends_;  ///< Each class ends at one of these, and a last one has the rest.
  std::vector<std::uint64_t> counts_;
  std::vector<std::uint64_t> residues_;
};

}  // namespace rngscope
