#include "rngscope/tests_stat/nist/nist.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/tests_stat/driver/driver.hpp"
#include "rngscope/tests_stat/nist/tally.hpp"

namespace rngscope {
namespace {

struct NistRow {
  TestLabel label;
  std::string summary;
  nist::Outcomes (*run)(const nist::Sequence&);
  std::vector<std::string> statistics;
};

std::vector<std::string> state_names(int farthest) {
  std::vector<std::string> names;
  for (int state = -farthest; state <= farthest; ++state) {
    if (state != 0) names.push_back(fmt::format("x = {:+}", state));
  }
  return names;
}

std::vector<NistRow> nist_rows() {
  const std::string walks = "Random walks driven by these bits go too far or not far enough.";
  const std::string patterns = "Some short patterns of bits come too often or too seldom.";
  const std::string runs =
      "Streaks of equal bits have the wrong lengths, so successive decisions are dependent.";
  const std::string linear =
      "The bits obey linear relations, which breaks random binary matrices and codes.";
  const std::string compressible =
      "The bits are compressible: earlier ones help to predict later ones.";
  return {
      {{"Frequency", "frequency",
        "Ones and zeros are not equally likely, so coin flips are biased."},
       "Ones against zeros",
       nist::frequency,
       {"excess of ones"}},
      {{"BlockFrequency", "frequency",
        "The share of ones drifts, or is too steady, over short stretches."},
       "Ones in blocks of 128 bits",
       nist::block_frequency,
       {"chi-square"}},
      {{"CumulativeSums", "random-walk", walks},
       "The furthest point of the walk",
       nist::cumulative_sums,
       {"forward", "backward"}},
      {{"Runs", "runs", runs}, "Runs of equal bits", nist::runs, {"runs"}},
      {{"LongestRun", "runs", runs},
       "The longest run of ones in each block",
       nist::longest_run,
       {"chi-square"}},
      {{"Rank", "linearity", linear},
       "Ranks of 32 x 32 binary matrices",
       nist::rank,
       {"chi-square"}},
      {{"FFT", "serial", "The bits have periodic features, which can resonate with a model."},
       "Peaks of the discrete Fourier transform",
       nist::spectral,
       {"low peaks"}},
      {{"NonOverlappingTemplate", "serial", patterns},
       "Each of 148 aperiodic 9-bit patterns",
       nist::non_overlapping_templates,
       nist::aperiodic_templates()},
      {{"OverlappingTemplate", "serial", patterns},
       "Nine ones in a row, in blocks of 1032 bits",
       nist::overlapping_template,
       {"chi-square"}},
      {{"Universal", "entropy", compressible},
       "Maurer's distances between equal words",
       nist::universal,
       {"mean log distance"}},
      {{"ApproximateEntropy", "entropy", compressible},
       "The entropy of a bit after 10 others",
       nist::approximate_entropy,
       {"chi-square"}},
      {{"RandomExcursions", "random-walk", walks},
       "Visits to 8 states in each cycle of the walk",
       nist::random_excursions,
       state_names(4)},
      {{"RandomExcursionsVariant", "random-walk", walks},
       "All visits to each of 18 states",
       nist::random_excursions_variant,
       state_names(9)},
      {{"Serial", "serial", patterns},
       "Overlapping 16-bit patterns",
       nist::serial,
       {"first difference", "second difference"}},
      {{"LinearComplexity", "linearity", linear},
       "Linear complexity of 500-bit blocks",
       nist::linear_complexity,
       {"chi-square"}},
  };
}

/// Each step tests a batch of sequences in parallel, and adds their outcomes up in input order.
class NistSuite final : public Suite {
 public:
  NistSuite(Source& source, const BatteryOptions& options)
      : options_{options},
        length_{options.sequence_bits},
        word_bits_{source.is_raw_bits() ? kStsWordBits : 1},
        gap_{(word_bits_ - length_ % word_bits_) % word_bits_},
        wanted_bits_{static_cast<std::uint64_t>(std::min(
            {UInt128{options.sequences} * (length_ + gap_) - gap_,
             UInt128{options.run.max_bytes.value_or(kMaxUInt64)} * 8, UInt128{kMaxUInt64}}))},
        packer_{source} {}

  [[nodiscard]] std::vector<TestLabel> tests() const override { return labels_of(rows_); }

  Plan plan(const Selection& chosen) override {
    chosen.filter(rows_);
    Plan plan{.name = "nist",
              .savable = Savable::after_whole_steps,
              .settings = fmt::format(", {} sequences of {} bits", options_.sequences, length_),
              .advice_for_streams = options_.sequences == 1 ? "--sequences tests more" : "",
              .bytes = (wanted_bits_ + 7) / 8,
              .bytes_per_value = packer_.bits_per_value() / 8};
    for (const NistRow& row : rows_) {
      for (const std::string& name : row.statistics) {
        plan.checks.push_back({.label = row.label, .statistic = name, .bound = true});
        tallies_.emplace_back(row.label.test, name);
      }
    }
    return plan;
  }

  std::optional<Look> advance(const Stop& /*pause*/) override {
    const auto batch_size = std::clamp<std::uint64_t>(
        nist::kMaxSpectralBytes / nist::spectral_bytes(length_), 1,
        4 * static_cast<std::uint64_t>(tbb::this_task_arena::max_concurrency()));
    // Short sequences that have been read are soon tested, whatever the clock says.
    const Stop stop = length_ > kLongSequenceBits ? options_.run.stop : Stop{};
    std::vector<nist::Sequence> batch;
    std::uint64_t bits = end_of_sequences();
    bool ended = bits == wanted_bits_;
    while (!ended && bits < wanted_bits_ && batch.size() < batch_size) {
      if (bits > 0 && gap_ > 0) {
        ended = wanted_bits_ - bits <= gap_ || !packer_.take(static_cast<int>(gap_));
        if (ended) break;
        bits += gap_;
      }
      nist::Sequence sequence{packer_, std::min(length_, wanted_bits_ - bits), stop};
      ended = sequence.size() < length_;
      bits += sequence.size();
      if (!ended) batch.push_back(std::move(sequence));
    }
    if (stop.requested()) throw StepAbandoned{};
    test(batch);
    bits_ = bits + (ended && bits < wanted_bits_ ? packer_.leftover_bits() : 0);
    return ended ? std::nullopt : std::optional{Look{}};
  }

  Look close() override {
    Look seen;
    for (const nist::Tally& tally : tallies_) {
      const NistLine line = tally.line();
      Statistic statistic = tally.statistic(length_);
      if (sequences_ == 0) statistic.detail = fmt::format("needs {} bits, got {}", length_, bits_);
      seen.push_back({seen.size(), std::move(statistic), line.p ? line.p : line.uniformity_p});
    }
    return seen;
  }

  [[nodiscard]] std::uint64_t bytes() const override {
    return ((sequences_ > 0 ? end_of_sequences() : bits_) + 7) / 8;
  }
  [[nodiscard]] bool complete() const override { return sequences_ == options_.sequences; }

  void describe(Report& report) override {
    report.nist = {sequences_, length_};
    for (const nist::Tally& tally : tallies_) report.nist->lines.push_back(tally.line());
    if (const auto note = packer_.note()) report.notes.push_back(*note);
    if (gap_ > 0 && options_.sequences > 1) {
      report.notes.push_back(fmt::format(
          "As in STS, each sequence of binary data starts at a multiple of {} bits, which leaves "
          "out {} bit{} between them.",
          word_bits_, gap_, gap_ == 1 ? "" : "s"));
    }
    if (report.ended != Ended::input) return;
    report.notes.push_back(fmt::format(
        "The input gave {} bits, which is {} of the {} sequence{} of {} bits asked for; lower "
        "--sequences or --sequence-bits.",
        bits_, sequences_, options_.sequences, options_.sequences == 1 ? "" : "s", length_));
  }

  [[nodiscard]] std::string advice_for_all(std::uint64_t bytes) const override {
    // Where values are left out, the bits that the rest will give are known only roughly.
    const std::uint64_t bits = packer_.note() ? 8 * bytes - bytes / 8 : 8 * bytes;
    if (const std::uint64_t whole = (bits + gap_) / (length_ + gap_); whole > sequences_)
      return fmt::format("--sequences {} tests more", whole);
    std::uint64_t longer = std::min(bits / sequences_, kMaxNistSequenceBits);
    if (sequences_ > 1) longer -= longer % word_bits_;
    return longer > length_ ? fmt::format("--sequence-bits {} tests more", longer) : "";
  }

  void fields(Archive& archive) override {
    archive(sequences_, bits_, packer_);
    for (nist::Tally& tally : tallies_) archive(tally);
  }

 private:
  static constexpr std::uint64_t kLongSequenceBits = std::uint64_t{1} << 22;
  /// STS reads a binary file in words of this size, and drops the rest of a sequence's last word.
  static constexpr std::uint64_t kStsWordBits = 32;

  [[nodiscard]] std::uint64_t end_of_sequences() const {
    return sequences_ == 0 ? 0 : sequences_ * (length_ + gap_) - gap_;
  }

  void test(const std::vector<nist::Sequence>& batch) {
    std::vector<nist::Outcomes> outcomes(batch.size() * rows_.size());
    tbb::parallel_for(std::size_t{0}, outcomes.size(), [&](std::size_t i) {
      outcomes[i] = rows_[i % rows_.size()].run(batch[i / rows_.size()]);
    });
    std::size_t next = 0;
    for (const nist::Outcomes& of_one_test : outcomes) {
      for (const nist::Outcome& outcome : of_one_test)
        tallies_[next++ % tallies_.size()].add(outcome);
    }
    sequences_ += batch.size();
  }

  const BatteryOptions& options_;
  std::uint64_t length_;
  std::uint64_t word_bits_;  ///< Each sequence starts at a multiple of this.
  std::uint64_t gap_;
  std::uint64_t wanted_bits_;
  std::vector<NistRow> rows_ = nist_rows();
  BitPacker packer_;
  std::vector<nist::Tally> tallies_;
  std::uint64_t bits_ = 0;
  std::uint64_t sequences_ = 0;
};

}  // namespace

Report run_nist(Source& source, const BatteryOptions& options) {
  if (options.sequence_bits < kMinNistSequenceBits ||
      options.sequence_bits > kMaxNistSequenceBits) {
    refuse("--sequence-bits: {} is not between {} and 2^30; the default is 1000000",
           options.sequence_bits, kMinNistSequenceBits);
  }
  if (options.sequences == 0) refuse("--sequences must be at least 1");
  source.prefer_bytes();
  Driver driver{options.run, source};
  NistSuite suite{driver.input(), options};
  return driver.run(suite);
}

Catalog nist_catalog() {
  Catalog catalog;
  for (const NistRow& row : nist_rows()) catalog.push_back({row.label.test, row.summary});
  return catalog;
}

}  // namespace rngscope
