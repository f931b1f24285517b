#include "rngscope/cli/run_flags.hpp"

#include <oneapi/tbb/global_control.h>

#include "rngscope/cli/process.hpp"
#include "rngscope/cli/progress_bar.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"

namespace rngscope::cli {
namespace {

constexpr std::uint64_t kMaxThreads = 1024;

Range parse_range(std::string_view text) {
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos) {
    refuse("--range: {} is not MIN..MAX; write it like 1..6", excerpt(text));
  }
  const Range range{parse_unsigned(text.substr(0, dots), "--range"),
                    parse_unsigned(text.substr(dots + 2), "--range")};
  if (range.min >= range.max) refuse("--range: {} needs MIN below MAX", excerpt(text));
  return range;
}

double parse_alpha(std::string_view text) {
  const double alpha = parse_real(text, "--alpha");
  if (alpha <= 0 || alpha >= 1) {
    refuse("--alpha: {} is not between 0 and 1; the default is 1e-6", excerpt(text));
  }
  return alpha;
}

void declare_range(SourceRequest& source, Range range) {
  if (source.range) refuse("--bits and --range say the same thing; give one of them");
  source.range = range;
}

}  // namespace

void RunFlags::start(bool quiet) {
  run.stop = max_seconds ? stop_on_signals().after(*max_seconds) : stop_on_signals();
  source.stop = run.stop;
  if (!quiet) run.on_progress = make_progress_bar();
}

std::string RunFlags::reproduce(const std::string& command, const std::vector<std::string>& extra,
                                std::optional<std::uint64_t> stopped_at_bytes) const {
  std::vector<std::string> words{"rngscope", command};
  if (!source.spec.empty()) words.push_back(source.spec);
  words.insert(words.end(), extra.begin(), extra.end());
  const auto add = [&](const char* flag, const auto& value) {
    words.insert(words.end(), {flag, fmt::format("{}", value)});
  };
  add("--seed", source.seed);
  if (source.range) add("--range", fmt::format("{}..{}", source.range->min, source.range->max));
  if (source.column) add("--column", *source.column);
  if (const auto bytes = stopped_at_bytes > 0U ? stopped_at_bytes : run.max_bytes) {
    add("--max-bytes",
        *bytes % kMiB == 0 ? fmt::format("{}MiB", *bytes / kMiB) : std::to_string(*bytes));
  }
  if (run.alpha != kDefaultAlpha) add("--alpha", run.alpha);
  for (const std::string& name : run.only) add("--only", name);
  if (run.keep_going) words.emplace_back("--keep-going");
  for (std::string& word : words) word = shell_quote(word);
  return join(words, " ");
}

void add_seed_flag(Command& command, std::uint64_t& seed, std::string help) {
  command.option("--seed", "N", std::move(help),
                 [&](std::string_view text) { seed = parse_unsigned(text, "--seed"); });
}

void add_max_time_flag(Command& command, RunFlags& flags, std::string help) {
  command.option("--max-time", "TIME", std::move(help), [&](std::string_view text) {
    flags.max_seconds = parse_seconds(text, "--max-time");
  });
}

void add_source_flags(Command& command, SourceRequest& source) {
  add_seed_flag(command, source.seed, "Seed of the generator (default 1)");
  command.option("--bits", "N", "The input's values have only their low N bits",
                 [&](std::string_view text) {
                   const auto bits = static_cast<int>(parse_unsigned(text, "--bits", 1, 64));
                   declare_range(source, Range::of_bits(bits));
                 });
  command.option("--range", "MIN..MAX", "The input's values lie in this range, such as 1..6",
                 [&](std::string_view text) { declare_range(source, parse_range(text)); });
  command.option("--column", "NAME", "Column of a table, by header or by number from 1",
                 [&](std::string_view text) { source.column = text; });
}

void add_threads_flag(Command& command, int& threads) {
  auto cap = std::make_shared<std::optional<tbb::global_control>>();
  command.option("--threads", "N", "Threads to use (default: every core)",
                 [&threads, cap](std::string_view text) {
                   const std::uint64_t count = parse_unsigned(text, "--threads", 1, kMaxThreads);
                   threads = static_cast<int>(count);
                   cap->emplace(tbb::global_control::max_allowed_parallelism, count);
                 });
}

void add_run_flags(Command& command, RunFlags& flags) {
  add_source_flags(command, flags.source);
  command.option(
      "--max-bytes", "SIZE", "Read at most this much, such as 4GiB",
      [&](std::string_view text) { flags.run.max_bytes = parse_bytes(text, "--max-bytes"); });
  add_max_time_flag(command, flags);
  command.option("--alpha", "RATE", "False-alarm rate of the whole run (default 1e-6)",
                 [&](std::string_view text) { flags.run.alpha = parse_alpha(text); });
  command.flag("--keep-going", "Go on after the first failure", flags.run.keep_going);
  command.option("--only", "NAME", "Run only this test, family or model; may be repeated",
                 [&](std::string_view text) { flags.run.only.emplace_back(text); });
  command.arguments.back().repeatable = true;
  add_threads_flag(command, flags.run.threads);
}

}  // namespace rngscope::cli
