#pragma once

#include <fmt/core.h>

#include <numeric>

#include "rngscope/tests_stat/kernels/bit_counts.hpp"
#include "rngscope/tests_stat/streaming/fair_coins.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// Dependence between the Hamming weights of successive units.
///
/// Each unit gives one fair bit: whether its ones are in the majority, with its first bit breaking
/// ties. The Walsh-Hadamard transform of the counts of overlapping windows then gives the balance
/// of every parity that ends at the newest unit.
///
/// Statistics: the z-score of the worst parity, and the sum of all their squares.
/// Null law:   each parity is exactly binomial, and they are uncorrelated, so the sum is
/// chi-square.
class HammingDependence final : public StreamingTest {
 public:
  struct Options {
    std::size_t unit_bytes = 8;
    int window = 14;
  };
  static constexpr TestDescription kDescription{
      "hamming", "Dependence between the numbers of ones in successive blocks",
      "The density of ones in a draw depends on earlier draws, a sign of slow mixing."};

  HammingDependence(const Options& options, const WordLayout& /*any*/)
      : options_{options},
        counts_(std::size_t{1} << options.window),
        unseen_{static_cast<std::size_t>(options.window - 1)} {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override {
    return 16 * counts_.size() * options_.unit_bytes;
  }

  void consume(const Block& block) override {
    hamming_weights(block.bytes, options_.unit_bytes, weights_);
    const std::size_t unit_bytes = options_.unit_bytes;
    const std::size_t mask = counts_.size() - 1;
    std::size_t history = history_;
    const auto push = [&](std::size_t unit) {
      const std::size_t tie_break =
          std::to_integer<std::size_t>(block.bytes[unit * unit_bytes]) & 1;
      history = 2 * history + (weights_[unit] + tie_break > 4 * unit_bytes ? 1 : 0);
    };
    std::size_t unit = 0;
    for (; unseen_ > 0 && unit < weights_.size(); --unseen_) push(unit++);
    for (; unit < weights_.size(); ++unit) {
      push(unit);
      ++counts_[history & mask];
    }
    history_ = history;
  }

  [[nodiscard]] std::vector<Statistic> statistics() override {
    const std::uint64_t windows = std::accumulate(counts_.begin(), counts_.end(), std::uint64_t{0});
    const std::vector<double> balance = parity_balances();
    double squares = 0;
    std::size_t worst = 0;
    for (std::size_t i = 0; i < balance.size(); ++i) {
      squares += balance[i] * balance[i];
      if (std::abs(balance[i]) > std::abs(balance[worst])) worst = i;
    }
    const auto parities = static_cast<double>(balance.size());
    const CoinFlips even{
        static_cast<std::uint64_t>((static_cast<double>(windows) + balance[worst]) / 2), windows};
    squares /= std::max(1.0, static_cast<double>(windows));
    return {even.worst_among(
                parities, "worst parity",
                fmt::format(
                    "the weights of {}-bit units at lags {} have even parity {:.6g}% of the time",
                    8 * options_.unit_bytes, lags_of(worst), 100 * even.share())),
            {"all parities", squares, chi_square_tails(squares, parities),
             fmt::format("chi-square = {:.1f} on {} degrees of freedom", squares, parities)}};
  }

 private:
  /// Element i: even minus odd, for the parity of the newest unit and those that the bits of i
  /// pick.
  [[nodiscard]] std::vector<double> parity_balances() const {
    std::vector<double> sums(counts_.size() / 2);
    for (std::size_t i = 0; i < sums.size(); ++i) {
      sums[i] = static_cast<double>(counts_[2 * i]) - static_cast<double>(counts_[2 * i + 1]);
    }
    for (std::size_t half = 1; half < sums.size(); half *= 2) {
      for (std::size_t start = 0; start < sums.size(); start += 2 * half) {
        for (std::size_t i = start; i < start + half; ++i) {
          const double other = sums[i + half];
          sums[i + half] = sums[i] - other;
          sums[i] += other;
        }
      }
    }
    return sums;
  }

  static std::string lags_of(std::size_t picks) {
    std::string lags = "0";
    for (int lag = 1; picks != 0; ++lag, picks >>= 1) {
      if ((picks & 1) != 0) lags += fmt::format(", {}", lag);
    }
    return lags;
  }

  Options options_;
  std::vector<std::uint64_t> counts_;
  std::vector<std::uint16_t> weights_;
  std::size_t history_ = 0;
  std::size_t unseen_;  ///< Units still needed to fill the first window.
};

}  // namespace rngscope::streaming
