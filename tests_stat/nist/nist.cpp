#include "rngscope/tests_stat/nist/nist.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/inputs/input_source.hpp"
#include "rngscope/tests_stat/cited_rows.hpp"
#include "rngscope/tests_stat/finish_report.hpp"
#include "rngscope/tests_stat/judge.hpp"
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

/// Tests batches of sequences in parallel, and adds their outcomes up in the order of the input.
class NistRun {
 public:
  NistRun(Source& source, const BatteryOptions& options)
      : options_{options},
        rows_{select_cited_rows(nist_rows(), options.run.only)},
        packer_{source},
        arena_{options.run.threads > 0 ? options.run.threads : tbb::task_arena::automatic} {
    for (const NistRow& row : rows_) {
      for (const std::string& name : row.statistics) tallies_.emplace_back(row.label.test, name);
    }
  }

  void read_and_test() {
    const std::uint64_t length = options_.sequence_bits;
    const UInt128 allowed_bits = UInt128{options_.run.max_bytes.value_or(kMaxUInt64)} * 8;
    const auto wanted_bits = static_cast<std::uint64_t>(
        std::min({UInt128{options_.sequences} * length, allowed_bits, UInt128{kMaxUInt64}}));
    const auto batch_size =
        std::clamp<std::uint64_t>(nist::kMaxSpectralBytes / nist::spectral_bytes(length), 1,
                                  4 * static_cast<std::uint64_t>(arena_.max_concurrency()));
    for (bool ended = false; !ended && bits_ < wanted_bits && !options_.run.stop.requested();) {
      std::vector<nist::Sequence> batch;
      while (!ended && bits_ < wanted_bits && batch.size() < batch_size) {
        nist::Sequence sequence{packer_, std::min(length, wanted_bits - bits_)};
        ended = sequence.size() < length;
        bits_ += sequence.size();
        if (!ended) batch.push_back(std::move(sequence));
      }
      if (ended && bits_ < wanted_bits)
        bits_ += static_cast<std::uint64_t>(packer_.leftover_bits());
      test(batch);
      if (options_.run.on_progress) options_.run.on_progress(bits_ / 8, wanted_bits / 8);
    }
  }

  [[nodiscard]] Report report() const {
    const std::uint64_t length = options_.sequence_bits;
    Report report{.battery = "nist",
                  .bytes = ((sequences_ > 0 ? sequences_ * length : bits_) + 7) / 8};
    report.nist = {sequences_, length};
    const Judge judge{options_.run.alpha, static_cast<double>(tallies_.size())};
    for (const nist::Tally& tally : tallies_) {
      const NistLine& line = report.nist->lines.emplace_back(tally.line());
      const auto row =
          std::ranges::find(rows_, line.test, [](const NistRow& r) { return r.label.test; });
      Statistic statistic = tally.statistic(length);
      if (sequences_ == 0) statistic.detail = fmt::format("needs {} bits, got {}", length, bits_);
      TestResult& result =
          report.results.emplace_back(judge.judge(row->label, statistic, report.bytes));
      result.p = line.p.value_or(line.uniformity_p.value_or(result.p));
    }
    if (const auto note = packer_.note()) report.notes.push_back(*note);
    if (!is_complete() && !options_.run.stop.requested()) {
      report.notes.push_back(fmt::format(
          "The input gave {} bits, which is {} of the {} sequence{} of {} bits asked for; lower "
          "--sequences or --sequence-bits.",
          bits_, sequences_, options_.sequences, options_.sequences == 1 ? "" : "s", length));
    }
    return report;
  }

  [[nodiscard]] bool is_complete() const { return sequences_ == options_.sequences; }

 private:
  void test(const std::vector<nist::Sequence>& batch) {
    std::vector<nist::Outcomes> outcomes(batch.size() * rows_.size());
    arena_.execute([&] {
      tbb::parallel_for(std::size_t{0}, outcomes.size(), [&](std::size_t i) {
        outcomes[i] = rows_[i % rows_.size()].run(batch[i / rows_.size()]);
      });
    });
    std::size_t next = 0;
    for (const nist::Outcomes& of_one_test : outcomes) {
      for (const nist::Outcome& outcome : of_one_test)
        tallies_[next++ % tallies_.size()].add(outcome);
    }
    sequences_ += batch.size();
  }

  const BatteryOptions& options_;
  std::vector<NistRow> rows_;
  BitPacker packer_;
  tbb::task_arena arena_;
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
  const Stopwatch watch;
  if (auto* const input = dynamic_cast<InputSource*>(&source)) input->prefer_bytes();
  NistRun run{source, options};
  run.read_and_test();
  Report report = run.report();
  report.seconds = watch.seconds();
  finish_report(report, source, options.run);
  if (!run.is_complete() && report.verdict == Verdict::pass) report.verdict = Verdict::inconclusive;
  return report;
}

Catalog nist_catalog() {
  Catalog catalog;
  for (const NistRow& row : nist_rows()) catalog.push_back({row.label.test, row.summary});
  return catalog;
}

}  // namespace rngscope
