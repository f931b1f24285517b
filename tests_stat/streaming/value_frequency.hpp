#pragma once

#include "rngscope/tests_stat/streaming/compact_counts.hpp"
#include "rngscope/tests_stat/streaming/frequency_test.hpp"

namespace rngscope::streaming {

/// Frequency of the 16-bit pieces of the stream. With so many cells the lower tail is sharp: a
/// generator that has used a few percent of its period already fills them too evenly.
class ValueFrequency final : public FrequencyTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "frequency", "Frequency of 16-bit values, too uneven or too even",
      "Values are spread too unevenly or too evenly, so error estimates from a long run are "
      "wrong."};

  ValueFrequency(Options /*none*/, const WordLayout& /*any*/)
      : FrequencyTest{"value counts", equal_classes(kValues), 2} {}

  void consume(const Block& block) override {
    const WordView<std::uint16_t> values{block.bytes};
    const auto count = seen_.incrementer();
#pragma GCC unroll 8
    for (std::size_t i = 0; i < values.size(); ++i) count(values[i]);
  }

  [[nodiscard]] std::vector<Statistic> statistics() override {
    counts_ = seen_.values<std::uint64_t>();
    return FrequencyTest::statistics();
  }

 private:
  static constexpr std::size_t kValues = 65536;

  CompactCounts seen_{kValues};
};

}  // namespace rngscope::streaming
