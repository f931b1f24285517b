#include "rngscope/workflows/job_options.hpp"

#include <filesystem>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/numbers.hpp"

namespace rngscope {
namespace {

/// Stored data cannot be had again at will, and up to this size all of it is tested in a minute.
constexpr std::uint64_t kLargestFullyTested = kGiB;

std::optional<std::uint64_t> stored_size(const SourceSpec& source) {
  if (source.kind() == SourceSpec::Kind::array) return source.bytes().size();
  if (source.kind() != SourceSpec::Kind::file) return std::nullopt;
  std::error_code not_a_regular_file;
  const std::uint64_t size = std::filesystem::file_size(source.argument(), not_a_regular_file);
  return not_a_regular_file ? std::nullopt : std::optional{size};
}

}  // namespace

BatteryOptions JobOptions::battery_options(const SourceSpec& source) const {
  BatteryOptions options = battery_options();
  if (!effort && stored_size(source).value_or(kMaxUInt64) <= kLargestFullyTested)
    options.effort = Effort::full;
  return options;
}

}  // namespace rngscope
