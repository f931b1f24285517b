#pragma once

#include "rngscope/tests_stat/kernels/fields.hpp"
#include "rngscope/tests_stat/streaming/frequency_test.hpp"

namespace rngscope::streaming {

/// Frequency of non-overlapping tuples (Knuth's serial test); in one dimension, of single values.
class Serial final : public FrequencyTest {
 public:
  using Options = PointShape;  ///< At most 16 bits in all.
  static constexpr TestDescription kDescription{
      "serial", "Frequency of values and tuples in a grid of equal cells",
      "Values or short runs of values fill space unevenly, which biases integrals and sampling."};

  Serial(const Options& shape, const WordLayout& layout)
      : FrequencyTest{"cell counts", equal_classes(std::size_t{1} << shape.bits()),
                      shape.words() * layout.word_bytes()},
        shape_{shape} {}

  void consume(const Block& block) override {
    extract_points(block, shape_, points_);
    for (const std::uint64_t cell : points_) ++counts_[cell];
  }

 private:
  PointShape shape_;
  std::vector<std::uint64_t> points_;
};

}  // namespace rngscope::streaming
