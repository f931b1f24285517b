#pragma once

#include <cstddef>
#include <cstdint>

#include "rngscope/tests_stat/statistic.hpp"
#include "rngscope/tests_stat/streams/single_stream.hpp"

namespace rngscope::seeding {

/// Direct tests for related streams, which need only a few dozen of them.
///
/// Where a test counts coincidences, its null law is Poisson with a mean of twice what the
/// generator's own flaws and small state can explain, plus one. That bound is generous, and the
/// defects sought make nearly every stream coincide.
class Relations {
 public:
  /// `single` and `unrelated`, the set of unrelated seeds (maybe empty), must outlive this.
  Relations(std::uint64_t width, const SingleStream& single, const StreamSet& unrelated);

  /// Streams that contain a stretch of an earlier one, at any shift.
  [[nodiscard]] Statistic overlap(const StreamSet& set) const;
  /// Streams whose k-th output has the same high or low bits as an earlier one's.
  [[nodiscard]] Statistic repeats(const StreamSet& set) const;
  /// The same for differences of orders 1 to 3, and XORs, of the k-th outputs of neighbours.
  /// The control is the same outputs in other orders.
  [[nodiscard]] Statistic differences(const StreamSet& set) const;
  /// Correlations between the Hamming weights of each two streams, which survive a rotation of the
  /// output. Each is normal in the limit, and the sum of their squares is chi-square.
  [[nodiscard]] Statistic weight_correlation(const StreamSet& set) const;
  /// For the set of seeds one bit apart: whether an output is nearer to, or further from, that of
  /// the neighbouring seed than that of an unrelated one. An exact sign test, for each seed bit and
  /// output bit and for all together.
  [[nodiscard]] Statistic avalanche(const StreamSet& chains, int seed_bits) const;

 private:
  std::uint64_t width_;
  const SingleStream& single_;
  const StreamSet& unrelated_;
  Outputs typical_;  ///< Outputs with the generator's own marginal law.
};

/// A statistic that needs more streams or outputs than the budget or the generator gave.
[[nodiscard]] Statistic too_few_streams(std::size_t streams, std::size_t outputs,
                                        const StreamSet& set);

/// a - b modulo width + 1.
[[nodiscard]] constexpr std::uint64_t subtract(std::uint64_t a, std::uint64_t b,
                                               std::uint64_t width) {
  return a - b + (a < b ? width + 1 : 0);
}

}  // namespace rngscope::seeding
