#include "rngscope/workflows/gate/gate.hpp"

#include <algorithm>
#include <thread>

#include "rngscope/core/atomic_file.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/core/version.hpp"
#include "rngscope/generators/inputs/input_source.hpp"
#include "rngscope/generators/point_sets/registry.hpp"
#include "rngscope/reports/describe.hpp"
#include "rngscope/reports/gate/baseline.hpp"
#include "rngscope/workflows/campaign/journal.hpp"
#include "rngscope/workflows/gate/fingerprint.hpp"

namespace rngscope {
namespace {

constexpr std::uint64_t kMaxBaselineBytes = 64 * kMiB;
constexpr std::size_t kProbedValues = 4096;
/// A source that differs from run to run is tested this much further for the baseline, so that a
/// failure at the edge of the budget is known before it comes by chance.
constexpr std::uint64_t kBaselineReach = 4;

struct Measurement {
  Report report;
  std::optional<StreamFingerprint> stream;
};

template <class Action>
auto about(const GateSource& source, Action action) {
  try {
    return action();
  } catch (const Error& error) {
    refuse("{}: {}", source.origin, error.what());
  }
}

std::string settings_of(const GateSource& source) {
  const BatteryOptions& battery = source.options.battery;
  std::string text =
      fmt::format("battery {}, seed {}", name_of(battery.battery), source.request.seed);
  if (battery.run.max_bytes) text += fmt::format(", max_bytes {}", *battery.run.max_bytes);
  if (!battery.run.only.empty()) text += ", only " + join(battery.run.only, " ");
  if (const auto range = source.request.range) {
    text += fmt::format(", range {}..{}", range->min, range->max);
  }
  if (source.request.column) text += ", column " + *source.request.column;
  if (!source.options.analysis) text += ", no analysis";
  if (!source.options.streams) text += ", no streams";
  if (!source.options.validation) text += ", no validation";
  if (!source.same_stream) text += ", any stream";
  return text;
}

/// The source with the run's settings, and its clock started.
GateSource prepared(GateSource source, const GateConfig& config, const RunOptions& shared) {
  RunOptions& run = source.options.battery.run;
  run.alpha = config.alpha_each();
  run.stop = source.timeout_seconds ? shared.stop.after(*source.timeout_seconds) : shared.stop;
  run.threads = shared.threads;
  run.on_progress = shared.on_progress;
  run.keep_going = true;  // A known failure must not hide a new one.
  source.options.divide_bytes = false;
  source.request.stop = run.stop;
  return source;
}

Measurement measure(const GateSource& source) {
  if (is_point_set(source.request.spec) || !source.same_stream) {
    return {report_source(source.request, source.options)};
  }
  const auto opened = open_source(source.request);
  if (auto* input = dynamic_cast<InputSource*>(opened.get());
      input != nullptr && source.options.battery.battery == Battery::nist) {
    input->prefer_bytes();
  }
  FingerprintedSource watched{*opened};
  Report report = report_source(source.request, source.options, watched);
  return {std::move(report), watched.fingerprint()};
}

/// Whether two starts give the same outputs. What can be read only once is taken at its word.
bool is_reproducible(const GateSource& source) {
  const SourceRequest& request = source.request;
  if (is_point_set(request.spec)) return true;
  if (!can_reopen(request.spec)) return source.same_stream;
  bool seeded = false;
  const auto start = [&] {
    const auto opened = open_source(request);
    std::vector<std::uint64_t> values(kProbedValues);
    values.resize(opened->fill(values));
    seeded = opened->seed().has_value();
    return values;
  };
  const auto first = start();
  if (first != start()) return false;
  if (seeded || Spec::name_of(request.spec).starts_with("file")) return true;
  // A program that takes no seed may take the time of day.
  std::this_thread::sleep_for(std::chrono::milliseconds{1050});
  return first == start();
}

void append(std::vector<GateRemark>& remarks, const std::vector<GateRemark>& more) {
  remarks.insert(remarks.end(), more.begin(), more.end());
}

/// The remarks that need no baseline.
GateEntry entry_of(const GateSource& source, const Report& report) {
  GateEntry entry{source.name, report};
  if (source.options.battery.run.stop.requested()) {
    entry.remarks.push_back({RemarkKind::incomplete, report.interrupted
                                                         ? "The run was interrupted."
                                                         : "The run was out of time."});
  } else if (report.alpha && report.verdict == Verdict::inconclusive) {
    entry.remarks.push_back({RemarkKind::incomplete, verdict_reason(report), report.notes});
  }
  for (const std::string& name : source.accepted.value_or(std::vector<std::string>{})) {
    if (std::ranges::none_of(report.results,
                             [&](const TestResult& r) { return is_accepted(r, {name}); })) {
      entry.remarks.push_back(
          {RemarkKind::note, fmt::format("{} ({}) is not a test or family of this run.",
                                         excerpt(name), source.accept_origin)});
    }
  }
  return entry;
}

GateEntry update_source(GateSource source, Baseline& baseline) {
  SourceBaseline& record = baseline.sources.emplace_back(
      SourceBaseline{source.name, settings_of(source), is_reproducible(source)});
  auto [report, stream] = measure(source);
  GateEntry entry = entry_of(source, report);
  record_outcome(report, record);
  append(entry.remarks, judge_failures(report, source.accepted, record));
  if (record.reproducible) {
    record.stream = std::move(stream);
  } else if (can_reopen(source.request.spec) && verdict_of(entry) == Verdict::pass) {
    entry.remarks.push_back(
        {RemarkKind::note, "Its output differs from run to run, so the stream is not compared."});
    source.options.battery.run.max_bytes = kBaselineReach * report.bytes;
    record_outcome(report_source(source.request, source.options), record);
  }
  return entry;
}

GateEntry check_source(const GateSource& source, const std::optional<Baseline>& baseline) {
  const auto [report, stream] = measure(source);
  GateEntry entry = entry_of(source, report);
  SourceBaseline before;
  if (baseline) {
    const auto found = std::ranges::find(baseline->sources, source.name, &SourceBaseline::name);
    if (found == baseline->sources.end()) {
      entry.remarks.push_back({RemarkKind::stale_baseline, "This source is not in the baseline."});
    } else {
      before = *found;
    }
  }
  if (!before.settings.empty() && before.settings != settings_of(source)) {
    entry.remarks.push_back(
        {RemarkKind::stale_baseline,
         "The settings have changed.",
         {"now: " + settings_of(source), "in the baseline: " + before.settings}});
    before.stream.reset();
  }
  append(entry.remarks, judge_failures(report, source.accepted, before));
  if (source.options.battery.run.stop.requested()) return entry;
  append(entry.remarks, judge_merits(merits_of(report), before.merits));
  if (stream && before.stream) {
    if (auto difference = first_difference(*stream, *before.stream)) {
      entry.remarks.push_back({RemarkKind::changed_stream, std::move(*difference)});
    }
  }
  return entry;
}

Baseline load_baseline(const std::string& path) {
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
    refuse(
        "there is no baseline {}; write it with 'rngscope check --update' and commit it, or set "
        "baseline = false",
        excerpt(path));
  }
  return baseline_from_json(read_whole_file(path, kMaxBaselineBytes), excerpt(path));
}

void check_sources(const GateConfig& config, const GateOptions& options, GateReport& gate) {
  std::optional<Baseline> baseline;
  if (config.baseline) baseline = load_baseline(*config.baseline);
  for (const GateSource& source : config.sources) {
    gate.entries.push_back(about(
        source, [&] { return check_source(prepared(source, config, options.run), baseline); }));
  }
  if (!baseline || verdict_of(gate) != Verdict::fail) return;
  gate.notes.emplace_back("If a change is intended, record it with 'rngscope check --update'.");
  if (baseline->version != version()) {
    gate.notes.push_back(
        fmt::format("The baseline is from rngscope {}, whose tests may differ from those of {}.",
                    baseline->version, version()));
  }
}

void update_sources(const GateConfig& config, const GateOptions& options, GateReport& gate) {
  require_writable(*config.baseline);
  Baseline baseline{std::string{version()}};
  for (const GateSource& source : config.sources) {
    gate.entries.push_back(about(
        source, [&] { return update_source(prepared(source, config, options.run), baseline); }));
  }
  if (verdict_of(gate) != Verdict::pass || options.run.stop.requested()) {
    gate.notes.emplace_back(
        "The baseline was not written: fix what is listed below, or add it to accept.");
    return;
  }
  write_atomically(*config.baseline, baseline_to_json(baseline));
  gate.notes.push_back(fmt::format("Wrote {}; commit it.", *config.baseline));
}

}  // namespace

GateReport run_gate(const GateConfig& config, const GateOptions& options) {
  for (const GateSource& source : config.sources) {
    about(source, [&] { require_usable(prepared(source, config, options.run).request); });
  }
  for (const Campaign& campaign : config.campaigns) {
    about(campaign.shared, [&] { require_runnable(campaign); });
  }
  GateReport gate{.file = config.file, .alpha = config.alpha};
  if (options.update && (!config.baseline || config.sources.empty())) {
    gate.notes.emplace_back("Nothing was updated: this configuration keeps no baseline.");
  }
  if (!config.sources.empty()) {
    (options.update && config.baseline ? update_sources : check_sources)(config, options, gate);
  }
  for (const Campaign& campaign : config.campaigns) {
    gate.entries.push_back(run_campaign(config, campaign, options.campaigns));
  }
  return gate;
}

void close_campaigns(const GateConfig& config, const GateReport& gate) {
  // While one campaign is unfinished, the next run needs the results of the others too.
  if (std::ranges::any_of(gate.entries,
                          [](const GateEntry& entry) { return entry.report.interrupted; })) {
    return;
  }
  for (const Campaign& campaign : config.campaigns) retire_journal(journal_path(config, campaign));
}

}  // namespace rngscope
