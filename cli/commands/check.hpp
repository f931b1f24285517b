#pragma once

#include <filesystem>

#include "rngscope/cli/command.hpp"
#include "rngscope/workflows/campaign/campaign.hpp"

namespace rngscope::cli {

/// `check`, with its campaigns' jobs run by `program` in `pool`. An empty pool means this machine.
[[nodiscard]] Command check_command(std::filesystem::path program, JobPool pool);

/// The path of the running executable; empty if the system does not tell.
[[nodiscard]] std::filesystem::path this_program();

}  // namespace rngscope::cli
