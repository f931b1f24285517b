#pragma once

#include <string>
#include <utility>
#include <vector>

#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// A test that sorts independent observations into classes of known probability.
///
/// Statistic: G, over classes pooled to an expected count of at least 32.
/// Null law:  chi-square; both tails count.
class FrequencyTest : public StreamingTest {
 public:
  [[nodiscard]] std::uint64_t minimum_bytes() const override { return minimum_bytes_; }
  [[nodiscard]] std::vector<Statistic> statistics() override {
    return {frequency_statistic(name_, counts_, law_)};
  }

  void fields(Archive& archive) override { archive(counts_); }

 protected:
  /// `observation_bytes` is the mean input that one observation takes.
  FrequencyTest(std::string name, std::vector<double> law, std::uint64_t observation_bytes)
      : counts_(law.size()),
        name_{std::move(name)},
        law_{std::move(law)},
        minimum_bytes_{kMinObservations * observation_bytes} {}

  [[nodiscard]] static std::vector<double> equal_classes(std::size_t count) {
    std::vector<double> law(count, 1 / static_cast<double>(count));
    return law;
  }

  std::vector<std::uint64_t> counts_;

 private:
  static constexpr std::uint64_t kMinObservations = 256;

  std::string name_;
  std::vector<double> law_;
  std::uint64_t minimum_bytes_;
};

}  // namespace rngscope::streaming
