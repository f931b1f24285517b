#include "rngscope/tests_stat/streams/streams.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/tests_stat/finish_report.hpp"
#include "rngscope/tests_stat/judge.hpp"
#include "rngscope/tests_stat/streams/equalities.hpp"
#include "rngscope/tests_stat/streams/relations.hpp"
#include "rngscope/tests_stat/streams/views.hpp"

namespace rngscope {
namespace seeding {
namespace {

/// No run has more results than this.
constexpr double kLooks = 128;
constexpr int kFewestSeedBits = 16;

/// A test's name is the prefix of what it was run on, then its own: "seed-overlap".
struct Subject {
  std::string_view prefix;
  std::string_view family;
};
constexpr Subject kSeeds{"seed", "seeding"};
constexpr Subject kJumps{"jump", "streams"};
constexpr Subject kSplits{"split", "streams"};

struct Check {
  std::string_view name;
  std::string_view meaning;
};
constexpr Check kRepeatability{"repeatability", "A run cannot be reproduced from its seed."};
constexpr Check kAliases{"aliases", "Different seeds give the same run, or a degenerate one."};
constexpr Check kAvalanche{"avalanche", "Seeds that differ little start with similar outputs."};
constexpr Check kDistance{"distance", "A jump lands in the wrong place, so streams may overlap."};
constexpr Check kOverlap{"overlap", "Runs that should be independent reuse each other's numbers."};
constexpr Check kOutputs{
    "outputs",
    "The first outputs are not random from run to run, so whatever is drawn first is biased."};
constexpr Check kDifferences{
    "differences", "One run's outputs follow from its neighbours', so replications are dependent."};
constexpr Check kCorrelation{"correlation",
                             "Parallel runs are correlated, so their error bars are wrong."};
constexpr Check kInterleaved{"interleaved",
                             "Streams used side by side do not behave like one random stream."};
constexpr Check kCombined{
    "combined", "The XOR or difference of two streams is not random, so they are related."};
constexpr std::array kSetChecks{kOverlap,     kOutputs,     kDifferences,
                                kCorrelation, kInterleaved, kCombined};

std::string test_name(const Subject& subject, const Check& check) {
  return fmt::format("{}-{}", subject.prefix, check.name);
}

Catalog catalog_of_tests() {
  Catalog catalog;
  const auto add = [&](const Subject& subject, const Check& check) {
    catalog.push_back({test_name(subject, check), std::string{check.meaning}});
  };
  for (const Check& check : {kRepeatability, kAliases, kAvalanche}) add(kSeeds, check);
  add(kJumps, kDistance);
  for (const Subject& subject : {kSeeds, kJumps, kSplits}) {
    for (const Check& check : kSetChecks) add(subject, check);
  }
  return catalog;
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
  std::vector<std::string> names{"seeding", "streams", "seed", "jump", "split"};
  for (CatalogEntry& entry : catalog_of_tests()) names.push_back(std::move(entry.name));
  for (const std::string& name : options.run.only) {
    if (std::ranges::find(names, name) == names.end()) refuse_unknown("test", name, names);
  }
}

class StreamRun {
 public:
  StreamRun(const SeededSource& start, const StreamOptions& options, Range range, Report& report)
      : options_{options},
        judge_{options.run.alpha, kLooks},
        report_{report},
        sampling_{start, options, range},
        single_{sampling_} {}

  void test_seeds() {
    add(kSeeds, kRepeatability, "the same seed twice", [&] { return repeatability(sampling_); });
    const double states = single_.states();
    add(kSeeds, kAliases, "dead bits", [&] { return dead_bits(sampling_, states); });
    add(kSeeds, kAliases, "moduli and sign", [&] { return seed_aliases(sampling_, states); });
    add(kSeeds, kAliases, "seed 0", [&] { return zero_seed(sampling_, states); });
    if (!wants_sets(kSeeds) && !wants(kSeeds, kAvalanche)) return;
    unrelated_ = sampling_.seed_set(SeedRule::unrelated);
    for (const SeedRule rule :
         {SeedRule::consecutive, SeedRule::large_stride, SeedRule::small_stride}) {
      if (wants_sets(kSeeds)) test_set(kSeeds, sampling_.seed_set(rule));
    }
    const StreamSet chains = sampling_.seed_set(SeedRule::one_bit_apart);
    test_set(kSeeds, chains);
    add(kSeeds, kAvalanche, chains.title, [&] {
      return Relations{sampling_.width(), single_, unrelated_}.avalanche(chains,
                                                                         sampling_.seed_bits());
    });
    test_set(kSeeds, unrelated_);
  }

  void test_jumps() {
    add(kJumps, kDistance, "against stepping", [&] { return short_jumps(sampling_); });
    add(kJumps, kDistance, "against other jumps", [&] { return long_jumps(sampling_); });
    for (const bool substreams : {false, true}) {
      if (!wants_sets(kJumps)) return;
      if (const auto set = sampling_.jump_set(substreams)) test_set(kJumps, *set);
    }
  }

  void test_splits() {
    for (const bool tree : {false, true}) {
      if (!wants_sets(kSplits)) return;
      if (const auto set = sampling_.split_set(tree)) test_set(kSplits, *set);
    }
  }

  /// Whether any test compared a set of streams.
  [[nodiscard]] bool compared_streams() const { return compared_streams_; }
  [[nodiscard]] std::uint64_t bytes() const { return sampling_.bytes(); }

 private:
  [[nodiscard]] bool wants(const Subject& subject, const Check& check) const {
    const auto& only = options_.run.only;
    return !sampling_.stopped() &&
           (only.empty() || std::ranges::any_of(only, [&](const std::string& name) {
              return name == subject.family || name == subject.prefix ||
                     name == test_name(subject, check);
            }));
  }
  [[nodiscard]] bool wants_sets(const Subject& subject) const {
    return std::ranges::any_of(kSetChecks,
                               [&](const Check& check) { return wants(subject, check); });
  }

  void add(const Subject& subject, const Check& check, std::string name,
           const std::function<std::optional<Statistic>()>& measure) {
    if (!wants(subject, check)) return;
    std::optional<Statistic> statistic = measure();
    if (!statistic) return;
    statistic->name = std::move(name);
    report_.results.push_back(judge_.judge(
        {test_name(subject, check), std::string{subject.family}, std::string{check.meaning}},
        *statistic, sampling_.bytes()));
  }

  void test_set(const Subject& subject, const StreamSet& set) {
    const Relations relations{sampling_.width(), single_, unrelated_};
    const Views views{sampling_.width(), single_, unrelated_, options_.run};
    const std::size_t before = report_.results.size();
    const auto titled = [&](std::string_view what) {
      return fmt::format("{}: {}", set.title, what);
    };
    add(subject, kOverlap, set.title, [&] { return relations.overlap(set); });
    add(subject, kOutputs, titled("repeats"), [&] { return relations.repeats(set); });
    add(subject, kOutputs, titled("first output"), [&] { return views.column(set, 0); });
    add(subject, kOutputs, titled("third output"), [&] { return views.column(set, 2); });
    add(subject, kDifferences, set.title, [&] { return relations.differences(set); });
    add(subject, kCorrelation, set.title, [&] { return relations.weight_correlation(set); });
    add(subject, kInterleaved, titled("2"), [&] { return views.interleaved(set, kPair); });
    add(subject, kInterleaved, titled("32"), [&] { return views.interleaved(set, kFew); });
    if (set.streams.size() > kFew) {
      add(subject, kInterleaved, titled("up to 1024"),
          [&] { return views.interleaved(set, std::min(kMany, set.streams.size())); });
    }
    add(subject, kCombined, titled("XOR"),
        [&] { return views.combined(set, Combination::exclusive_or); });
    add(subject, kCombined, titled("difference"),
        [&] { return views.combined(set, Combination::difference); });
    compared_streams_ |=
        std::any_of(report_.results.begin() + before, report_.results.end(),
                    [](const TestResult& row) { return row.verdict != Status::skipped; });
  }

  const StreamOptions& options_;
  Judge judge_;
  Report& report_;
  Sampling sampling_;
  SingleStream single_;
  StreamSet unrelated_;
  bool compared_streams_ = false;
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
  const Stopwatch watch;
  const auto first = start(options.first_seed);
  const bool seeded = options.seeded;
  if (!seeded && !has_streams(*first)) {
    refuse(
        "this source takes no seed and can neither jump nor split; test it with 'rngscope test'");
  }
  Report report;
  seeding::StreamRun run{start, options, first->range(), report};
  if (seeded) run.test_seeds();
  if (!options.separate_processes) {
    // Where a seed does not fix the stream, no two routes can be expected to agree.
    const auto head = [&] {
      std::array<std::uint64_t, 4> values{};
      start(options.first_seed)->fill(values);
      return values;
    };
    if (const auto once = head(); once == head()) run.test_jumps();
    run.test_splits();
  }
  report.bytes = run.bytes();
  report.seconds = watch.seconds();
  if (options.run.stop.out_of_time()) {
    report.notes.emplace_back("Time ran out before every test had run.");
  } else if (report.results.empty() && !options.run.only.empty() &&
             !options.run.stop.interrupted()) {
    report.notes.emplace_back("No test named by --only applies to this source; leave it out.");
  }
  finish_report(report, *first, options.run);
  if (seeded) report.seed = options.first_seed;
  if (report.verdict == Verdict::pass && seeded && options.run.only.empty() &&
      !run.compared_streams()) {
    report.verdict = Verdict::inconclusive;
  }
  return report;
}

Catalog stream_test_catalog() { return seeding::catalog_of_tests(); }

}  // namespace rngscope
