#include <algorithm>
#include <array>
#include <bit>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/tests_stat/streams/streams.hpp"
#include "rngscope/tests_stat/streams/table/table_suite.hpp"
#include "rngscope/workflows/job_parts.hpp"

namespace rngscope {
namespace {

constexpr double kDefaultSeconds = 8;
/// The share of the time that goes to starting the generator; the rest is for the tests.
constexpr double kStartingShare = 0.6;
/// A generator that starts faster than this gets the default number of seeds, on any machine.
constexpr double kSlowStartSeconds = 100e-6;
constexpr std::size_t kFewestByDefault = 64;

/// A source, and how to open it with any seed.
struct Starter {
  const SourceSpec& source;
  Opening opening;

  std::unique_ptr<Source> operator()(std::uint64_t seed) const {
    Opening seeded = opening;
    seeded.seed = seed;
    return source.open(seeded);
  }
  [[nodiscard]] bool gives_output(std::uint64_t seed) const {
    std::array<std::uint64_t, 16> values{};
    return (*this)(seed)->fill(values) > 0;
  }
};

/// The widest usual seed type whose largest value the command accepts.
int accepted_seed_bits(const Starter& start) {
  for (const int bits : {64, 63, 32, 31}) {
    try {
      if (start.opening.stop.requested() || start.gives_output(low_mask(bits))) return bits;
    } catch (const Error&) {
      continue;
    }
  }
  refuse("the command fails on seed 2^31-1; say how wide its seeds may be with --seed-bits");
}

double seconds_to_start(const Starter& start) {
  const Opening& opening = start.opening;
  const auto keeps_plugin_loaded = start.source.is_data() ? nullptr : start(opening.seed);
  double best = 1e9;
  for (int attempt = 0; attempt < 3 && !opening.stop.requested(); ++attempt) {
    const Stopwatch watch;
    if (!start.gives_output(opening.seed) && !opening.stop.requested()) {
      refuse("{} gives no output for seed {}", excerpt(start.source.text()), opening.seed);
    }
    best = std::min(best, watch.seconds());
  }
  return best;
}

void fit_to_source(const Starter& start, JobOptions& options) {
  const double seconds_each = seconds_to_start(start);
  const bool is_program = start.source.is_data() || start.source.kind() == SourceSpec::Kind::server;
  if (!options.seed_bits && is_program) options.seed_bits = accepted_seed_bits(start);
  // A saved run must make the same plan again, so the clock has no say in it.
  const bool is_saved = !options.run.state.path.empty();
  if (is_saved && !options.seeds && start.source.is_data()) options.seeds = kFewestByDefault;
  if (is_saved || options.seeds || seconds_each <= kSlowStartSeconds) return;
  const double starts =
      kStartingShare * options.max_seconds.value_or(kDefaultSeconds) / seconds_each;
  const double seeds = (starts - StreamOptions::kOtherStarts) / StreamOptions::kStartsPerSeed;
  options.seeds = std::bit_floor(static_cast<std::size_t>(std::clamp<double>(
      seeds, options.max_seconds ? StreamOptions::kFewestSeeds : kFewestByDefault,
      StreamOptions::kDefaultSeeds)));
}

std::optional<Report> test_table(const SourceSpec& source, const JobOptions& options) {
  constexpr std::uint64_t kUsualBytes = 64 * kMiB;
  constexpr std::uint64_t kMostBytes = kGiB;
  const Stopwatch watch;
  const auto table =
      read_stream_table(source, options.opening(),
                        std::min(options.run.max_bytes.value_or(kUsualBytes), kMostBytes) / 8);
  if (!table) return std::nullopt;
  if (options.seeds || options.seed_bits || options.taken_bits != 0)
    refuse("a table is tested as it is; leave out --seeds, --seed-bits and --take-bits");
  Report report = run_table_tests(*table, options.run);
  report.seconds = watch.seconds();
  return report;
}

}  // namespace

bool can_test_streams(const SourceSpec& source, const Opening& opening) {
  return source.passes_seed() || (!source.is_data() && has_streams(*source.open(opening)));
}

Report test_streams(const SourceSpec& source, JobOptions& options) {
  Starter start{source, options.opening()};
  if (!can_test_streams(source, start.opening)) {
    if (auto report = source.is_data() ? test_table(source, options) : std::nullopt) return *report;
    refuse(
        "{} has one stream only; give a generator, a plugin with a seed, jump or split entry, "
        "a command such as 'exec.u32:./my-generator {{seed}}', or a table with a stream in each "
        "column",
        excerpt(source.text()));
  }
  const bool seeded = source.passes_seed() || start(options.seed)->seed();
  fit_to_source(start, options);
  // The width of text is recognised from its values, and must not change with the seed.
  if (source.is_data() && !options.range && options.taken_bits == 0) {
    const auto first = start(options.seed);
    const Range range = first->range();
    const bool is_as_written = first->name_of(range.min) == std::to_string(range.min);
    if (is_as_written) start.opening.range = range;
  }
  Report report = run_stream_tests(start, {options.seed, options.seed_bits, options.seeds, seeded,
                                           source.is_data(), options.run});
  if (options.seed_bits.value_or(64) < 64) {
    report.notes.push_back(fmt::format("Only seeds below 2^{} were tried.", *options.seed_bits));
  }
  if (options.seeds) {
    report.notes.push_back(
        fmt::format("Each set of seeds had at most {}; --seeds sets that.", *options.seeds));
  }
  return report;
}

}  // namespace rngscope
