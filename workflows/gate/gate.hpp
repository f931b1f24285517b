#pragma once

#include <functional>

#include "rngscope/reports/gate/gate_report.hpp"
#include "rngscope/workflows/campaign/campaign.hpp"
#include "rngscope/workflows/gate/config.hpp"

namespace rngscope {

struct GateOptions {
  bool update = false;  ///< Write the baseline instead of comparing with it.
  RunOptions run;       ///< Only its stop, threads and progress count; the file gives the rest.
  CampaignOptions campaigns;
};

/// Runs every source and campaign of a configuration, whose paths start from the working folder.
/// An update writes the baseline only if every source passes the gate.
[[nodiscard]] GateReport run_gate(const GateConfig& config, const GateOptions& options);

/// Call it once the report is safely written: retires the journals of campaigns that are over.
void close_campaigns(const GateConfig& config, const GateReport& gate);

}  // namespace rngscope
