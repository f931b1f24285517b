#pragma once

#include <filesystem>
#include <functional>
#include <span>

#include "rngscope/core/error.hpp"
#include "rngscope/workflows/option_table.hpp"

/// What every job does before and after its own work.
namespace rngscope {

/// Throws Error if an output or the state file is one of `inputs`, or the two are the same.
void require_inputs_kept(const JobOptions& options, std::span<const std::filesystem::path> inputs);

/// Whether two starts of a source that can be opened again give the same outputs.
[[nodiscard]] bool repeats_itself(const SourceSpec& source, const Opening& opening);

/// Starts the clock and the log of cuts.
void start_job(JobOptions& options);

/// The command that repeats a job which has ended. `words` are its name and its sources.
[[nodiscard]] std::string repeating_command(std::vector<std::string> words, JobOptions options,
                                            Places place);

/// Says in the options which source a saved run belongs to. `source` must outlive them.
void name_saved_run(const char* name, Places place, const SourceSpec& source, JobOptions& options);

/// Starts a job on one source, and completes its report. `work` may fill in options that it chose.
[[nodiscard]] Report run_job(const char* name, Places place, const SourceSpec& source,
                             JobOptions& options, const std::function<Report()>& work);

/// Ends a report, which may have results, with an error.
void add_error(Report& report, const Error& error);

}  // namespace rngscope
