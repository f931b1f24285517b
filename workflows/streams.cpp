#include "rngscope/workflows/streams.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/reals.hpp"

namespace rngscope {
namespace {

constexpr double kDefaultSeconds = 8;
/// The share of the time that goes to starting the generator; the rest is for the tests.
constexpr double kStartingShare = 0.6;
/// A generator that starts faster than this gets the default number of seeds, on any machine.
constexpr double kSlowStartSeconds = 100e-6;
constexpr std::size_t kFewestByDefault = 64;

std::unique_ptr<Source> open_with_seed(SourceRequest request, std::uint64_t seed) {
  request.seed = seed;
  return open_source(request);
}

/// Starts the source and reads from it. False if it gives nothing.
bool gives_output(const SourceRequest& request, std::uint64_t seed) {
  std::array<std::uint64_t, 16> values{};
  return open_with_seed(request, seed)->fill(values) > 0;
}

/// The widest usual seed type whose largest value the command accepts.
int accepted_seed_bits(const SourceRequest& request) {
  for (const int bits : {64, 63, 32, 31}) {
    try {
      if (request.stop.requested() || gives_output(request, low_mask(bits))) return bits;
    } catch (const Error&) {
      continue;
    }
  }
  refuse("the command fails on seed 2^31-1; say how wide its seeds may be with --seed-bits");
}

double seconds_to_start(const SourceRequest& request) {
  const auto keeps_plugin_loaded = is_data_source(request.spec) ? nullptr : open_source(request);
  double best = 1e9;
  for (int attempt = 0; attempt < 3 && !request.stop.requested(); ++attempt) {
    const Stopwatch watch;
    if (!gives_output(request, request.seed) && !request.stop.requested()) {
      refuse("{} gives no output for seed {}", excerpt(request.spec), request.seed);
    }
    best = std::min(best, watch.seconds());
  }
  return best;
}

}  // namespace

bool can_test_streams(const SourceRequest& request) {
  if (!is_data_source(request.spec)) return has_streams(*open_source(request));
  return Spec::name_of(request.spec).starts_with("exec") &&
         request.spec.find("{seed}") != std::string::npos;
}

StreamOptions plan_streams(const SourceRequest& request, StreamOptions options,
                           std::optional<double> seconds) {
  if (!can_test_streams(request)) {
    refuse(
        "{} has one stream only; give a generator, a plugin with a seed, jump or split entry, "
        "or a command such as 'exec.u32:./my-generator {{seed}}'",
        excerpt(request.spec));
  }
  options.first_seed = request.seed;
  options.separate_processes = is_data_source(request.spec);
  options.seeded = options.separate_processes || open_source(request)->seed();
  const double start = seconds_to_start(request);
  if (!options.seed_bits && options.separate_processes)
    options.seed_bits = accepted_seed_bits(request);
  if (!options.seeds && start > kSlowStartSeconds) {
    const double starts = kStartingShare * seconds.value_or(kDefaultSeconds) / start;
    const double seeds = (starts - StreamOptions::kOtherStarts) / StreamOptions::kStartsPerSeed;
    options.seeds = std::bit_floor(static_cast<std::size_t>(
        std::clamp<double>(seeds, seconds ? StreamOptions::kFewestSeeds : kFewestByDefault,
                           StreamOptions::kDefaultSeeds)));
  }
  return options;
}

Report test_planned_streams(const SourceRequest& request, const StreamOptions& options) {
  SourceRequest pinned = request;
  // The width of text is recognised from its values, and must not change with the seed.
  if (options.separate_processes) pinned.range = open_source(request)->range();
  Report report =
      run_stream_tests([&](std::uint64_t seed) { return open_with_seed(pinned, seed); }, options);
  report.source = request.spec;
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
