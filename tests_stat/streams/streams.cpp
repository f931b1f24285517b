#include "rngscope/tests_stat/streams/streams.hpp"

#include <algorithm>
#include <array>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/tests_stat/driver/driver.hpp"
#include "rngscope/tests_stat/streams/equalities.hpp"
#include "rngscope/tests_stat/streams/relations.hpp"
#include "rngscope/tests_stat/streams/table/table_suite.hpp"
#include "rngscope/tests_stat/streams/views.hpp"

namespace rngscope {
namespace seeding {
namespace {

/// Alpha is divided by this many checks whatever the source offers, so that thresholds compare.
constexpr std::size_t kReservedChecks = 128;
constexpr int kFewestSeedBits = 16;

/// A test's name is the prefix of what it was run on, then its own: "seed-overlap".
struct Subject {
  std::string_view prefix;
  std::string_view family;
};
constexpr Subject kSeeds{"seed", "seeding"};
constexpr Subject kJumps{"jump", "streams"};
constexpr Subject kSplits{"split", "streams"};

struct Question {
  std::string_view name;
  std::string_view meaning;
};
constexpr Question kRepeatability{"repeatability", "A run cannot be reproduced from its seed."};
constexpr Question kAliases{"aliases", "Different seeds give the same run, or a degenerate one."};
constexpr Question kAvalanche{"avalanche", "Seeds that differ little start with similar outputs."};
constexpr Question kDistance{"distance",
                             "A jump lands in the wrong place, so streams may overlap."};
constexpr Question kOverlap{"overlap",
                            "Runs that should be independent reuse each other's numbers."};
constexpr Question kOutputs{
    "outputs",
    "The first outputs are not random from run to run, so whatever is drawn first is biased."};
constexpr Question kNeighbours{
    "differences", "One run's outputs follow from its neighbours', so replications are dependent."};
constexpr Question kCorrelation{"correlation",
                                "Parallel runs are correlated, so their error bars are wrong."};
constexpr Question kInterleaved{"interleaved",
                                "Streams used side by side do not behave like one random stream."};
constexpr Question kCombined{
    "combined", "The XOR or difference of two streams is not random, so they are related."};
constexpr std::array kSetQuestions{kOverlap,     kOutputs,     kNeighbours,
                                   kCorrelation, kInterleaved, kCombined};

TestLabel label_of(const Subject& subject, const Question& question) {
  return {fmt::format("{}-{}", subject.prefix, question.name), std::string{subject.family},
          std::string{question.meaning}};
}

std::vector<TestLabel> all_tests() {
  std::vector<TestLabel> labels{label_of(kSeeds, kRepeatability), label_of(kSeeds, kAliases),
                                label_of(kSeeds, kAvalanche), label_of(kJumps, kDistance)};
  for (const Subject& subject : {kSeeds, kJumps, kSplits}) {
    for (const Question& question : kSetQuestions) labels.push_back(label_of(subject, question));
  }
  return labels;
}

void check_options(const StreamOptions& options) {
  const int bits = options.seed_bits.value_or(64);
  if (bits < kFewestSeedBits || bits > 64) {
    refuse("seed bits: {} is not from {} to 64", bits, kFewestSeedBits);
  }
  if (options.first_seed > low_mask(bits)) {
    refuse("seed {} has more than {} bits; give a smaller one", options.first_seed, bits);
  }
  if (options.seeds && (*options.seeds < StreamOptions::kFewestSeeds ||
                        *options.seeds > StreamOptions::kMostSeeds)) {
    refuse("seeds: {} is not from {} to {}", *options.seeds, StreamOptions::kFewestSeeds,
           StreamOptions::kMostSeeds);
  }
}

/// Each step is one check. A set of streams is read when its first check comes.
class StreamSuite final : public Suite {
 public:
  StreamSuite(const SeededSource& start, const StreamOptions& options, Range range)
      : options_{options}, sampling_{start, options, range} {}

  [[nodiscard]] std::vector<TestLabel> tests() const override { return all_tests(); }

  Plan plan(const Selection& chosen) override {
    chosen_ = chosen;
    if (options_.seeded) plan_seeds();
    if (!options_.separate_processes) {
      plan_jumps();
      plan_splits();
    }
    return {.checks = checks_,
            .reserved_checks = kReservedChecks,
            .savable = Savable::before_close,
            .settings = fmt::format(
                "seeds from {} below 2^{}, {} in a set, limit {}", options_.first_seed,
                sampling_.seed_bits(), options_.seeds.value_or(StreamOptions::kDefaultSeeds),
                options_.run.max_bytes ? std::to_string(*options_.run.max_bytes) : "none"),
            .fingerprint = [this] { return sampling_.fingerprint(); },
            .bytes = options_.run.max_bytes.value_or(0)};
  }

  std::optional<Look> advance(const Stop& /*pause*/) override {
    if (complete()) return std::nullopt;
    if (!single_) single_ = whole(SingleStream{sampling_});
    const std::optional<Statistic> statistic = whole(measures_[next_]());
    bytes_ = sampling_.bytes();
    return Look{{.check = next_++,
                 .statistic = statistic.value_or(Statistic{}),
                 .applies = statistic.has_value()}};
  }

  [[nodiscard]] std::uint64_t bytes() const override { return bytes_; }
  [[nodiscard]] bool complete() const override { return next_ == measures_.size(); }

  void describe(Report& report) override {
    if (std::ranges::count(report.results, kZeroIsOne, &TestResult::detail) == 0) return;
    report.caveats.emplace_back(
        "Seeds 0 and 1 give the same stream, as they do by design where seed 0 is replaced by 1; "
        "use only one of them.");
  }

  void fields(Archive& archive) override {
    archive(next_, bytes_, kept_bytes_);
    if (archive.loading()) sampling_.set_bytes(kept_bytes_);
    if (!complete()) archive(single_, unrelated_, set_title_, set_);
  }

 private:
  /// Nothing if the check turns out not to apply.
  using Measure = std::function<std::optional<Statistic>()>;
  using SetMeasure = std::function<std::optional<Statistic>(const StreamSet&)>;
  using SetReader = std::function<std::optional<StreamSet>()>;

  /// Lets through only what the clock has not cut short, so that all that is kept can be saved.
  template <class Result>
  Result whole(Result result) {
    if (sampling_.stopped()) throw StepAbandoned{};
    kept_bytes_ = sampling_.bytes();
    return result;
  }

  void add(const Subject& subject, const Question& question, std::string name, Measure measure,
           std::string_view essential = {}) {
    TestLabel label = label_of(subject, question);
    if (!chosen_->picks(label)) return;
    checks_.push_back({std::move(label), std::move(name), essential, true});
    measures_.push_back(std::move(measure));
  }

  void plan_seeds() {
    add(kSeeds, kRepeatability, "the same seed twice", [this] { return repeatability(sampling_); });
    add(kSeeds, kAliases, "dead bits", [this] { return dead_bits(sampling_, single_->states()); });
    add(kSeeds, kAliases, "moduli and sign",
        [this] { return seed_aliases(sampling_, single_->states()); });
    add(kSeeds, kAliases, "seed 0", [this] { return zero_seed(sampling_); });
    using enum SeedRule;
    for (const SeedRule rule :
         {consecutive, large_stride, small_stride, one_bit_apart, unrelated}) {
      const SetReader read = [this, rule] {
        if (unrelated_.noun.empty()) unrelated_ = whole(sampling_.seed_set(unrelated));
        return rule == unrelated ? unrelated_ : sampling_.seed_set(rule);
      };
      const std::string title = sampling_.title_of(rule);
      plan_set(kSeeds, title, read);
      if (rule != one_bit_apart) continue;
      add(kSeeds, kAvalanche, title, on_set(title, read, [this](const StreamSet& set) {
            return relations().avalanche(set, sampling_.seed_bits());
          }));
    }
  }

  void plan_jumps() {
    // Where a seed does not fix the stream, no two routes can be expected to agree.
    const auto head = [this] {
      std::array<std::uint64_t, 4> values{};
      sampling_.start(options_.first_seed)->fill(values);
      return values;
    };
    if (const auto once = head(); once != head() && !sampling_.stopped()) return;
    add(kJumps, kDistance, "against stepping", [this] { return short_jumps(sampling_); });
    add(kJumps, kDistance, "against other jumps", [this] { return long_jumps(sampling_); });
    for (const bool substreams : {false, true}) {
      if (!sampling_.has_jump_set(substreams)) continue;
      plan_set(kJumps, substreams ? "substreams" : "streams",
               [this, substreams] { return sampling_.jump_set(substreams); });
    }
  }

  void plan_splits() {
    if (!sampling_.start(options_.first_seed)->split()) return;
    plan_set(kSplits, "splits of one parent", [this] { return sampling_.split_set(false); });
    plan_set(kSplits, "a tree of splits", [this] { return sampling_.split_set(true); });
  }

  void plan_set(const Subject& subject, const std::string& title, const SetReader& read) {
    const bool essential = options_.seeded && chosen_->picks_all();
    const auto ask = [&](const Question& question, std::string_view what, SetMeasure measure) {
      add(subject, question, what.empty() ? title : fmt::format("{}: {}", title, what),
          on_set(title, read, std::move(measure)), essential ? "a comparison of streams" : "");
    };
    using Set = const StreamSet&;
    ask(kOverlap, "", [this](Set set) { return relations().overlap(set); });
    ask(kOutputs, "repeats", [this](Set set) { return relations().repeats(set); });
    ask(kOutputs, "first output", [this](Set set) { return views().column(set, 0); });
    ask(kOutputs, "third output", [this](Set set) { return views().column(set, 2); });
    ask(kNeighbours, "", [this](Set set) { return relations().differences(set); });
    ask(kCorrelation, "", [this](Set set) { return relations().weight_correlation(set); });
    ask(kInterleaved, "2", [this](Set set) { return views().interleaved(set, kPair); });
    ask(kInterleaved, "32", [this](Set set) { return views().interleaved(set, kFew); });
    ask(kInterleaved, "up to 1024", [this](Set set) -> std::optional<Statistic> {
      if (set.streams.size() <= kFew) return std::nullopt;
      return views().interleaved(set, std::min(kMany, set.streams.size()));
    });
    ask(kCombined, "XOR",
        [this](Set set) { return views().combined(set, Combination::exclusive_or); });
    ask(kCombined, "difference",
        [this](Set set) { return views().combined(set, Combination::difference); });
  }

  Measure on_set(const std::string& title, const SetReader& read, SetMeasure measure) {
    return [this, title, read, measure = std::move(measure)] {
      if (set_title_ != title) {
        set_title_.clear();
        set_.reset();
        set_ = whole(read());
        set_title_ = title;
      }
      return set_ ? measure(*set_) : std::nullopt;
    };
  }

  [[nodiscard]] const Relations& relations() {
    if (!relations_) relations_.emplace(sampling_.width(), *single_, unrelated_);
    return *relations_;
  }
  [[nodiscard]] Views views() const {
    return {sampling_.width(), *single_, unrelated_, options_.run};
  }

  const StreamOptions& options_;
  Sampling sampling_;
  std::optional<Selection> chosen_;
  std::vector<Check> checks_;
  std::vector<Measure> measures_;
  std::size_t next_ = 0;
  std::uint64_t bytes_ = 0;       ///< Behind the checks that are done.
  std::uint64_t kept_bytes_ = 0;  ///< With the streams that wait for the next.
  std::optional<SingleStream> single_;
  StreamSet unrelated_;
  std::optional<Relations> relations_;
  std::string set_title_;
  std::optional<StreamSet> set_;
};

}  // namespace
}  // namespace seeding

bool has_streams(Source& source) {
  return source.seed() || source.stream_layout() || source.jump({1, 0}) || source.split() ||
         std::ranges::any_of(seeding::kUsualJumps,
                             [&](unsigned shift) { return source.jump({1, shift}); });
}

Report run_stream_tests(const SeededSource& start, const StreamOptions& options) {
  seeding::check_options(options);
  const auto first = start(options.first_seed);
  if (!options.seeded && !has_streams(*first)) {
    refuse(
        "this source takes no seed and can neither jump nor split; test it with 'rngscope test'");
  }
  seeding::StreamSuite suite{start, options, first->range()};
  Report report = Driver{options.run}.run(suite);
  add_source(report, *first);
  if (options.seeded) report.seed = options.first_seed;
  return report;
}

Catalog stream_test_catalog() {
  Catalog catalog;
  for (const TestLabel& label : seeding::all_tests())
    catalog.push_back({label.test, label.meaning});
  for (const TestLabel& label : table_test_labels()) catalog.push_back({label.test, label.meaning});
  return catalog;
}

}  // namespace rngscope
