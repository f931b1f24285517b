#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/tests_stat/kernels/bit_spectra.hpp"
#include "rngscope/tests_stat/streaming/echo_counts.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// The likeliest of the echoes that it is offered. Short lags are likelier to start with.
class EchoShortlist {
 public:
  /// The z-scores will be from so many pairs of bits.
  EchoShortlist(std::size_t length, double pairs) : length_{length}, pairs_{pairs} {}

  /// No smaller z-score at this lag, or a longer one, would be kept.
  [[nodiscard]] double least_z(std::uint64_t lag) const;
  void offer(int bit, int other_bit, std::uint64_t lag, double z);
  void append_to(std::vector<Echo>& echoes);

 private:
  std::size_t length_;
  double pairs_;
  double least_log_odds_ = -1e300;
  std::vector<Echo> echoes_;
};

/// A search of millions of echoes at once: spectra are summed over the input, and their inverse
/// transform is the correlation at every lag (Wiener and Khinchin). That is rounded and wraps
/// round, so it only proposes echoes, which EchoCounts then counts.
///
/// Statistic: the worst of the echoes that the first 2 MiB propose, counted in those. Later
///            input serves the follow-up.
/// Null law:  binomial, corrected for every echo that could have been proposed; a bound.
class EchoSearch : public StreamingTest {
 public:
  [[nodiscard]] std::uint64_t minimum_bytes() const final;
  void consume(const Block& block) final;
  [[nodiscard]] std::vector<Statistic> statistics() final;
  [[nodiscard]] bool is_bound(std::size_t /*statistic*/) const final { return true; }
  [[nodiscard]] std::vector<Structure> structures() const final;
  [[nodiscard]] std::vector<double> log_p_by_bit() const final;
  [[nodiscard]] std::unique_ptr<StreamingTest> narrowed(std::size_t statistic) final;
  [[nodiscard]] bool has_leads() const final;
  void fields(Archive& archive) final;

 protected:
  struct Shape {
    std::size_t term_words;  ///< So many words add one term to each total.
    std::size_t points;      ///< Of each HalfSpectrum, and the longest lag.
    std::size_t totals;      ///< For each half.
    std::size_t cells;       ///< For each half.
    double looks;
  };
  /// Totals, clipped and multiplied so that an inverse transform neither rounds nor clips much.
  struct Gain {
    std::int16_t factor;
    std::int16_t limit;
    double deviation;  ///< Of the results, for fair bits.

    [[nodiscard]] std::int16_t operator()(std::int16_t total) const {
      return static_cast<std::int16_t>(
          std::min(std::max(total, static_cast<std::int16_t>(-limit)), limit) * factor);
    }
  };
  struct Half {
    HalfSpectrum spectrum;
    std::span<std::int16_t> totals;
    std::span<SpectrumCell> cells;
  };

  EchoSearch(const Shape& shape, const WordLayout& layout);

  /// Adds the term of `words` to the totals of this half. Both halves work in the same `cells`.
  virtual void add_term(std::span<const std::byte> words, const Half& half,
                        std::span<SpectrumCell> cells) const = 0;
  /// Offers echoes of one bit to `single`, and of every bit to `pooled`.
  virtual void propose(std::span<const Half> halves, Gain gain, EchoShortlist& single,
                       EchoShortlist& pooled) const = 0;

  [[nodiscard]] const WordLayout& layout() const { return layout_; }

 private:
  void prepare();
  void add_batch();
  [[nodiscard]] const std::vector<Echo>& proposals();

  Shape shape_;
  WordLayout layout_;
  std::vector<std::byte> batch_;
  std::vector<std::int16_t> totals_;
  std::uint64_t terms_ = 0;  ///< The variance of a total, in those of a term.
  std::uint64_t bytes_ = 0;
  std::uint64_t end_offset_ = 0;
  EchoCounts first_batch_;

  // Not saved: these follow from the rest.
  std::vector<SpectrumCell> cells_;
  std::vector<Half> halves_;
  std::vector<Echo> proposals_;
};

}  // namespace rngscope::streaming
