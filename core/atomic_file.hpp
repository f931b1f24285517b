#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace rngscope {

/// Throws Error if write_atomically() could not write there. Changes nothing.
void require_writable(const std::filesystem::path& path);

/// Replaces the file in one step: whatever happens, it holds its old content or all of the new.
/// Links are followed and permissions kept. A device or a pipe is simply written to.
void write_atomically(const std::filesystem::path& path, std::string_view content);

/// Throws Error if the file cannot be read or has more than `max_bytes`.
[[nodiscard]] std::string read_whole_file(const std::filesystem::path& path,
                                          std::uint64_t max_bytes);

/// Writes all of `content` to an open file descriptor. False, with errno set, if it cannot.
[[nodiscard]] bool write_fully(int descriptor, std::string_view content);

}  // namespace rngscope
