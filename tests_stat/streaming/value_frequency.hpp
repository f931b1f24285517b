#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "rngscope/analysis/probability/goodness_of_fit.hpp"
#include "rngscope/tests_stat/streaming/compact_counts.hpp"
#include "rngscope/tests_stat/streaming/frequency_test.hpp"

namespace rngscope::streaming {

/// Frequency of the 16-bit pieces of the stream. With so many cells the lower tail is sharp: a
/// generator that has used a few percent of its period already fills them too evenly.
///
/// Statistics: G; the count of the commonest value; that of the rarest, as at the end of a range
///             that stops short of a power of two.
/// Null law:   chi-square; each count is binomial, and the worst is corrected for their number.
class ValueFrequency final : public FrequencyTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "frequency", "Frequency of 16-bit values, too uneven or too even",
      "Values are spread too unevenly or too evenly, so error estimates from a long run are "
      "wrong."};

  ValueFrequency(Options /*none*/, const WordLayout& layout)
      : FrequencyTest{"value counts", equal_classes(kValues), 2}, layout_{layout} {}

  void consume(const Block& block) override {
    const WordView<std::uint16_t> values{block.bytes};
    const auto count = seen_.incrementer();
    const std::size_t size = values.size();
#pragma GCC unroll 8
    for (std::size_t i = 0; i < size; ++i) count(values[i]);
  }

  [[nodiscard]] std::vector<Statistic> statistics() override {
    counts_ = seen_.values<std::uint64_t>();
    const std::uint64_t total = std::accumulate(counts_.begin(), counts_.end(), std::uint64_t{0});
    return {FrequencyTest::statistics().front(), commonest(total), rarest(total)};
  }

  void fields(Archive& archive) override { archive(seen_); }

 private:
  static constexpr std::size_t kValues = 65536;

  [[nodiscard]] static Tails tails(std::uint64_t count, std::uint64_t total) {
    return binomial_tails(count, total, 1.0 / kValues);
  }

  [[nodiscard]] std::string describe(const std::uint64_t& count, std::uint64_t total) const {
    return fmt::format("{:#06x} occurs in {} of {} pieces of 16 bits, against {:.6g} expected",
                       &count - counts_.data(), count, total, static_cast<double>(total) / kValues);
  }

  [[nodiscard]] Statistic commonest(std::uint64_t total) const {
    const std::uint64_t& count = *std::ranges::max_element(counts_);
    return worst_discrete_statistic(
        "commonest value", static_cast<double>(count), tails(count, total).log_upper,
        count < total ? tails(count + 1, total).log_upper : kLogImpossible, kValues,
        describe(count, total));
  }

  [[nodiscard]] Statistic rarest(std::uint64_t total) const {
    const char* name = "rarest value";
    constexpr auto kNeeded = static_cast<std::uint64_t>(kMinExpectedCount * kValues);
    if (total < kNeeded) return skipped(name, 2 * kNeeded, 2 * total, layout_);
    const std::uint64_t& count = *std::ranges::min_element(counts_);
    return worst_discrete_statistic(name, static_cast<double>(count), tails(count, total).log_lower,
                                    count > 0 ? tails(count - 1, total).log_lower : kLogImpossible,
                                    kValues, describe(count, total));
  }

  WordLayout layout_;
  CompactCounts seen_{kValues};
};

}  // namespace rngscope::streaming
