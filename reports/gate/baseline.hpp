#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rngscope/reports/gate/gate_report.hpp"
#include "rngscope/reports/parts/part.hpp"

namespace rngscope {

/// A hash of the outputs from the end of the previous segment up to, not including, `end`.
struct StreamSegment {
  std::uint64_t end = 0;
  std::uint64_t hash = 0;
};

/// Enough of an output stream to notice a change and say roughly where: its first values, then a
/// hash for each doubling.
struct StreamFingerprint {
  std::vector<std::uint64_t> first;
  std::vector<StreamSegment> segments;
  bool ended = false;  ///< The source had no more.
};

struct KnownFailure {
  std::string name;         ///< Of a test or a family.
  std::uint64_t bytes = 0;  ///< At its first failure.
};

/// What one source did when the baseline was written.
struct SourceBaseline {
  std::string name;
  std::string settings;  ///< Everything but the source itself that its numbers depend on.
  /// False if two runs give different outputs. Single tests then come and go by chance, so
  /// failures are kept by family.
  bool reproducible = true;
  std::vector<KnownFailure> failures;  ///< In the order of their names.
  std::vector<Merit> merits;
  std::optional<StreamFingerprint> stream;
  std::optional<std::uint64_t> bytes;  ///< What the battery read. Release 1.0.0 did not record it.
};

struct Baseline {
  std::string version;  ///< Of the rngscope that wrote it.
  std::vector<SourceBaseline> sources;
  int battery = 1;  ///< The revision of the tests; release 1.0.0 did not record it.
};

[[nodiscard]] std::string baseline_to_json(const Baseline& baseline);
/// Throws Error, naming the text as `origin`, if this version cannot read it.
[[nodiscard]] Baseline baseline_from_json(std::string_view text, std::string_view origin);

/// Fills the failures and merits of a baseline from a report.
void record_outcome(const Report& report, SourceBaseline& baseline);

/// Whether `accepted` names the result's test or its family.
[[nodiscard]] bool is_accepted(const TestResult& result, const std::vector<std::string>& accepted);

/// Judges a report's failures. With a list of accepted weaknesses, exactly those may fail; without
/// one, those in the baseline may. Neither may fail much sooner than in the baseline.
/// A failure that `is_of_other_battery` is a remark, whatever it would else have been.
[[nodiscard]] std::vector<GateRemark> judge_failures(
    const Report& report, const std::optional<std::vector<std::string>>& accepted,
    const SourceBaseline& baseline,
    const std::function<bool(const TestResult&)>& is_of_other_battery = {});
[[nodiscard]] std::vector<GateRemark> judge_merits(const std::vector<Merit>& now,
                                                   const std::vector<Merit>& before);
/// Where the streams first differ, in words; nothing if they agree as far as both go.
[[nodiscard]] std::optional<std::string> first_difference(const StreamFingerprint& now,
                                                          const StreamFingerprint& before);

}  // namespace rngscope
