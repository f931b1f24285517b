#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/tests_stat/nist/sequence.hpp"

/// The 15 tests of NIST SP 800-22, with the default parameters of its reference program.
namespace rngscope::nist {

/// One statistic of one sequence, with two p-values.
struct Outcome {
  double value = 0;
  /// NIST's, with all its approximations. Absent where the reference program gives none.
  std::optional<double> p;
  /// ln of the one that is judged: exact, or erring on the safe side far into the tail.
  /// Absent if the sequence is too short for that.
  std::optional<double> log_p;
  std::string lacking;  ///< "needs X, got Y", if either is absent.
};

using Outcomes = std::vector<Outcome>;

/// Ones against zeros. Judged by the binomial law.
[[nodiscard]] Outcomes frequency(const Sequence& bits);
/// The same in each block of 128 bits; chi-square.
[[nodiscard]] Outcomes block_frequency(const Sequence& bits);
/// Runs of equal bits. Judged by the binomial law of the changes, with no frequency prerequisite.
[[nodiscard]] Outcomes runs(const Sequence& bits);
/// The longest run of ones in each block, in classes. Judged with their exact probabilities.
[[nodiscard]] Outcomes longest_run(const Sequence& bits);

/// The walk's furthest point, forwards and backwards. Judged by the reflection principle.
[[nodiscard]] Outcomes cumulative_sums(const Sequence& bits);
/// Visits to each of the states -4..4 in each cycle of the walk, in classes.
[[nodiscard]] Outcomes random_excursions(const Sequence& bits);
/// All visits to each of the states -9..9. Judged by their skewed law, not by a normal one.
[[nodiscard]] Outcomes random_excursions_variant(const Sequence& bits);

/// Ranks of 32 x 32 binary matrices, in classes.
[[nodiscard]] Outcomes rank(const Sequence& bits);
/// Linear complexities of 500-bit blocks, in classes.
[[nodiscard]] Outcomes linear_complexity(const Sequence& bits);

/// Peaks of the Fourier transform below the 95% height. Judged with the true variance.
[[nodiscard]] Outcomes spectral(const Sequence& bits);
/// The memory that spectral() needs; it is skipped above kMaxSpectralBytes.
[[nodiscard]] std::uint64_t spectral_bytes(std::uint64_t length);
inline constexpr std::uint64_t kMaxSpectralBytes = 768 * kMiB;

/// The 148 patterns of 9 bits that cannot overlap themselves, in increasing order.
[[nodiscard]] const std::vector<std::string>& aperiodic_templates();
/// Each of those in 8 blocks. Judged by Poisson's law, whose tails are the heavier.
[[nodiscard]] Outcomes non_overlapping_templates(const Sequence& bits);
/// Nine ones in each block of 1032 bits, in classes. Judged with their exact probabilities.
[[nodiscard]] Outcomes overlapping_template(const Sequence& bits);
/// Maurer's mean log distance between equal words.
[[nodiscard]] Outcomes universal(const Sequence& bits);
/// The entropy of a bit after 10 others.
[[nodiscard]] Outcomes approximate_entropy(const Sequence& bits);
/// Good's first and second differences for overlapping 16-bit patterns.
[[nodiscard]] Outcomes serial(const Sequence& bits);

/// "needs 387840 bits a sequence, got 1000".
[[nodiscard]] std::string needs_bits(std::uint64_t needed, const Sequence& bits);
/// The upper tail of the chi-square law.
[[nodiscard]] double chi_square_p(double statistic, double degrees_of_freedom);
/// NIST's chi-square of `counts` against the probabilities that it publishes. What is judged is the
/// worst class by the binomial law with the `exact` ones, which holds however few the counts are.
[[nodiscard]] Outcome classes(std::span<const std::uint64_t> counts,
                              std::span<const double> published, std::span<const double> exact);

}  // namespace rngscope::nist
