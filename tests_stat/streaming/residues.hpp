#pragma once

#include <fmt/core.h>

#include <complex>
#include <numbers>

#include "rngscope/tests_stat/kernels/fields.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// Dependence between the residues of successive words modulo a small divisor q of 2^32 - 1.
/// Modulo such a q a rotation is a multiplication, so designs made of additions and rotations are
/// nearly linear there.
///
/// Statistic: the largest 2 |S|^2 / n, where S sums exp(2 pi i h . r / q) over the n overlapping
///            windows r of residues, and h has a non-zero coefficient for the newest.
/// Null law:  each S is a martingale with uniform steps on the q-th roots of unity, so 2 |S|^2 / n
///            is chi-square on 2 degrees of freedom. The largest is corrected for their number.
/// Valid if:  n >= 2^17. Residues are uniform to within 2^-32, which 2^50 words cannot resolve.
class Residues final : public StreamingTest {
 public:
  struct Options {
    unsigned modulus = 3;  ///< 3, 5 or 17.
    std::size_t window = 9;
  };
  static constexpr TestDescription kDescription{
      "residue", "Dependence between successive words modulo 3, 5 or 17",
      "Remainders of successive draws are related, which biases dice and indices made with %."};

  Residues(const Options& options, const WordLayout& layout)
      : modulus_{options.modulus}, window_{options.window}, word_bytes_{layout.word_bytes()} {
    std::size_t cells = 1;
    for (std::size_t i = 0; i < window_; ++i) cells *= modulus_;
    counts_.resize(cells);
  }

  [[nodiscard]] std::uint64_t minimum_bytes() const override {
    return (std::uint64_t{1} << 17) * word_bytes_;
  }

  void consume(const Block& block) override {
    if (block.words() < window_) return;
    take_residues(block.bytes, word_bytes_, modulus_, residues_);
    const std::size_t modulus = modulus_;
    const std::size_t window = window_;
    const std::size_t cells = counts_.size();
    std::size_t cell = 0;
    for (std::size_t i = 0; i < window; ++i) cell = cell * modulus + residues_[i];
    for (std::size_t i = window; i < residues_.size(); ++i) {
      cell = cell * modulus + (residues_[i] - residues_[i - window] * cells);
      ++counts_[cell];
    }
  }

  [[nodiscard]] std::vector<Statistic> statistics() override {
    const std::vector<Complex> sums = transform();
    std::size_t worst = 1;
    for (std::size_t h = 1; h < sums.size(); ++h) {
      if (h % modulus_ != 0 && std::norm(sums[h]) > std::norm(sums[worst])) worst = h;
    }
    const double windows = std::max(1.0, sums[0].real());
    const double power = std::norm(sums[worst]) / windows;
    // h and -h give conjugate sums.
    const std::size_t distinct = sums.size() / modulus_ * (modulus_ - 1) / 2;
    return {worst_statistic("worst combination", 2 * power, -power, static_cast<double>(distinct),
                            fmt::format("{} modulo {} is off uniform by {:.3g}", combination(worst),
                                        modulus_, std::abs(sums[worst]) / windows))};
  }

  void fields(Archive& archive) override { archive(counts_); }

 private:
  using Complex = std::complex<double>;

  /// The Fourier transform of the counts over (Z / q)^window, one coordinate at a time.
  [[nodiscard]] std::vector<Complex> transform() const {
    std::vector<Complex> roots(modulus_);
    for (unsigned k = 0; k < modulus_; ++k)
      roots[k] = std::polar(1.0, 2 * std::numbers::pi * k / modulus_);
    std::vector<Complex> sums(counts_.begin(), counts_.end());
    std::vector<Complex> next(sums.size());
    const std::size_t rest = sums.size() / modulus_;
    for (std::size_t pass = 0; pass < window_; ++pass, sums.swap(next)) {
      for (std::size_t i = 0; i < rest; ++i) {
        for (unsigned h = 0; h < modulus_; ++h) {
          Complex sum;
          for (unsigned r = 0, k = 0; r < modulus_;
               ++r, k += h - (k + h >= modulus_ ? modulus_ : 0)) {
            sum += sums[r * rest + i] * roots[k];
          }
          next[i * modulus_ + h] = sum;
        }
      }
    }
    return sums;
  }

  [[nodiscard]] std::string combination(std::size_t h) const {
    std::string text = fmt::format("{} x[n]", h % modulus_);
    for (int lag = 1; (h /= modulus_) != 0; ++lag) {
      if (h % modulus_ != 0) text += fmt::format(" + {} x[n-{}]", h % modulus_, lag);
    }
    return text;
  }

  unsigned modulus_;
  std::size_t window_;
  std::size_t word_bytes_;
  std::vector<std::uint64_t> counts_;
  std::vector<std::uint8_t> residues_;
};

}  // namespace rngscope::streaming
