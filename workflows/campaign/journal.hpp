#pragma once

#include <filesystem>
#include <functional>

#include "rngscope/generators/inputs/descriptor.hpp"
#include "rngscope/workflows/campaign/job.hpp"

namespace rngscope {

/// The finished jobs of one campaign, a line each, appended and synced as they come.
class Journal {
 public:
  /// Opens or creates the file, and hands each saved record to `on_record`. A line that a crash
  /// left incomplete is passed over. Throws Error if another run has the journal open.
  Journal(std::filesystem::path path, const std::function<void(const JobRecord&)>& on_record);

  void append(const JobRecord& record);

 private:
  void write(std::string_view text);

  std::filesystem::path path_;
  Descriptor file_;
};

/// For a campaign that is over and reported. If every job had a verdict, removes the journal, so
/// that the next run starts afresh. Otherwise keeps those that had, so that it retries the rest.
void retire_journal(const std::filesystem::path& path);

}  // namespace rngscope
