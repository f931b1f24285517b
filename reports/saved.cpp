#include "rngscope/reports/saved.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "rngscope/core/atomic_file.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/reports/json.hpp"
#include "rngscope/reports/json_objects.hpp"

namespace rngscope {
namespace {

constexpr std::uint64_t kMaxSavedBytes = 256 * kMiB;
constexpr auto kJobEnds =
    std::to_array<std::string_view>({"pass", "fail", "inconclusive", "error", "crashed", "hung"});
constexpr auto kRemarkKinds = std::to_array<std::string_view>(
    {"new-failure", "earlier-failure", "worse-merit", "changed-stream", "stale-baseline",
     "incomplete", "accepted", "note"});

Json collection(std::string_view kind, const std::string& source, Verdict verdict,
                std::uint64_t bytes, const std::string& command) {
  return {{"schema", kJsonSchemaVersion}, {"kind", kind},   {"source", source},
          {"verdict", name_of(verdict)},  {"bytes", bytes}, {"command", command}};
}

Json entry_object(const GateEntry& entry) {
  Json gate{
      {"name", entry.name}, {"verdict", name_of(verdict_of(entry))}, {"remarks", Json::array()}};
  for (const auto& [kind, text, evidence] : entry.remarks) {
    gate["remarks"].push_back({{"kind", kRemarkKinds.at(static_cast<std::size_t>(kind))},
                               {"text", text},
                               {"evidence", evidence}});
  }
  Json object = report_object(entry.report);
  object["gate"] = std::move(gate);
  for (const JobSummary& job : entry.jobs) {
    Json record{{"source", job.spec},
                {"seed", std::to_string(job.seed)},
                {"outcome", name_of(job.end)},
                {"bytes", job.bytes}};
    if (!job.detail.empty()) record["detail"] = job.detail;
    object["jobs"].push_back(std::move(record));
  }
  return object;
}

GateEntry read_entry(const Json& object) {
  const Json& gate = object.at("gate");
  GateEntry entry{json_string(gate, "name"), read_report_object(object)};
  for (const Json& remark : json_list(gate, "remarks")) {
    entry.remarks.push_back({json_choice<RemarkKind>(remark, "kind", kRemarkKinds),
                             json_string(remark, "text"),
                             remark.at("evidence").get<std::vector<std::string>>()});
  }
  if (!object.contains("jobs")) return entry;
  for (const Json& job : json_list(object, "jobs")) {
    entry.jobs.push_back({json_string(job, "source"), json_count(job, "seed"),
                          json_choice<JobEnd>(job, "outcome", kJobEnds), json_count(job, "bytes"),
                          job.value("detail", "")});
  }
  return entry;
}

SavedResult read_saved(const Json& object) {
  const std::string kind = object.value("kind", "");
  if (kind == "baseline") refuse("it is a baseline; save a report with --json");
  if (!object.contains("source")) {
    refuse("it has no 'source' field; the JSON of `list` and `search multiplier` is not a report");
  }
  if (kind == "comparison") {
    Comparison comparison{.command = object.value("command", "")};
    if (object.contains("budget")) comparison.budget = json_count(object, "budget");
    for (const Json& source : json_list(object, "sources")) {
      comparison.sources.push_back(read_report_object(source));
    }
    return comparison;
  }
  if (kind != "check") return read_report_object(object);
  GateReport gate{.file = json_string(object, "source"),
                  .alpha = json_number(object, "alpha"),
                  .command = object.value("command", ""),
                  .notes = object.value("notes", std::vector<std::string>{})};
  for (const Json& source : json_list(object, "sources"))
    gate.entries.push_back(read_entry(source));
  return gate;
}

}  // namespace

std::string_view name_of(JobEnd end) { return kJobEnds.at(static_cast<std::size_t>(end)); }

JobEnd parse_job_end(std::string_view word) {
  return static_cast<JobEnd>(index_of_word(word, kJobEnds));
}

std::string comparison_to_json(const Comparison& comparison) {
  std::vector<std::string> specs;
  Verdict verdict = Verdict::pass;
  std::uint64_t bytes = 0;
  Json sources = Json::array();
  for (const Report& report : comparison.sources) {
    specs.push_back(shell_quote(report.source));
    if (report.alpha) verdict = worse_of(verdict, report.verdict);
    bytes += report.bytes;
    sources.push_back(report_object(report));
  }
  Json object = collection("comparison", join(specs, " "), verdict, bytes, comparison.command);
  if (comparison.budget) object["budget"] = *comparison.budget;
  object["sources"] = std::move(sources);
  return json_text(object);
}

std::string gate_to_json(const GateReport& gate) {
  std::uint64_t bytes = 0;
  Json sources = Json::array();
  for (const GateEntry& entry : gate.entries) {
    bytes += entry.report.bytes;
    sources.push_back(entry_object(entry));
  }
  Json object = collection("check", gate.file, verdict_of(gate), bytes, gate.command);
  object["alpha"] = gate.alpha;
  object["notes"] = gate.notes;
  object["sources"] = std::move(sources);
  return json_text(object);
}

SavedResult saved_from_json(std::string_view text, std::string_view origin) {
  SavedResult saved;
  read_json_text(text, origin, "a report", [&](const Json& object) { saved = read_saved(object); });
  return saved;
}

SavedResult load_saved(const std::filesystem::path& path) {
  return saved_from_json(read_whole_file(path, kMaxSavedBytes), "'" + path.string() + "'");
}

}  // namespace rngscope
