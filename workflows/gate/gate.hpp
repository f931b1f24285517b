#pragma once

#include "rngscope/workflows/campaign/campaign.hpp"
#include "rngscope/workflows/gate/config.hpp"
#include "rngscope/workflows/jobs.hpp"

namespace rngscope {

/// Runs every source and campaign of a configuration, whose paths start from the working folder.
/// An update writes the baseline only if every source passes the gate.
[[nodiscard]] GateReport run_gate(const GateConfig& config, const jobs::CheckOptions& options,
                                  const JobPool& pool = {});

/// jobs::check(), with the jobs of its campaigns run in `pool`. An empty one means this machine.
[[nodiscard]] GateReport check_in_pool(const std::string& file, jobs::CheckOptions options,
                                       const JobPool& pool);

}  // namespace rngscope
