#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "rngscope/core/results/report.hpp"
#include "rngscope/reports/render.hpp"

namespace rngscope {

/// Those before `incomplete` turn the gate red; `incomplete` leaves it inconclusive.
enum class RemarkKind {
  new_failure,
  earlier_failure,
  worse_merit,
  changed_stream,
  stale_baseline,
  incomplete,
  newer_battery,  ///< A failure that the baseline's battery did not look for.
  accepted,
  note,
};

/// One thing that the gate has to say about a source.
struct GateRemark {
  RemarkKind kind = RemarkKind::note;
  std::string text;
  std::vector<std::string> evidence;
};

enum class JobEnd { pass, fail, inconclusive, error, crashed, hung };

/// One job of a campaign.
struct JobSummary {
  std::string spec;
  std::uint64_t seed = 0;
  JobEnd end = JobEnd::pass;
  std::uint64_t bytes = 0;
  std::string detail;  ///< Why it did not pass.
  std::string law;     ///< Or the other sample, if the job is a fit.
};

/// A source or a campaign. A campaign's report holds its second-level tests.
struct GateEntry {
  std::string name;
  Report report;
  std::vector<GateRemark> remarks;
  std::vector<JobSummary> jobs;
};

struct GateReport {
  std::vector<GateEntry> entries;
  std::string file;  ///< Of the configuration.
  double alpha = 0;
  std::string command;
  std::vector<std::string> notes;
};

/// The gate's verdict. Unlike a report's, it lets accepted weaknesses pass.
[[nodiscard]] Verdict verdict_of(const GateRemark& remark);
[[nodiscard]] Verdict verdict_of(const GateEntry& entry);
[[nodiscard]] Verdict verdict_of(const GateReport& gate);
/// Fail over inconclusive over pass.
[[nodiscard]] Verdict worse_of(Verdict a, Verdict b);

[[nodiscard]] std::string render(const GateReport& gate, const RenderOptions& options = {});

}  // namespace rngscope
