#include "rngscope/core/atomic_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxLinks = 40;

[[noreturn]] void refuse_write(const fs::path& path, int error) {
  refuse("cannot write '{}': {}; {}", path.string(), std::generic_category().message(error),
         error == ENOENT ? "create its folder first" : "choose another path or fix this one");
}

/// True for what a rename must not replace: devices, pipes and names of open descriptors.
bool is_stream(const fs::path& path) {
  const std::string& name = path.native();
  std::error_code ignored;
  return fs::is_other(fs::status(path, ignored)) || name.starts_with("/dev/std") ||
         name.starts_with("/dev/fd/") || name.starts_with("/proc/self/fd/");
}

/// Unlike fs::canonical, this also follows a link to a file that does not exist yet.
fs::path follow_links(const fs::path& path) {
  fs::path target = path;
  std::error_code ignored;
  for (int links = 0; fs::is_symlink(target, ignored); ++links) {
    if (links == kMaxLinks) refuse_write(path, ELOOP);
    target = target.parent_path() / fs::read_symlink(target);
  }
  return target;
}

/// A new file beside a target, removed on destruction unless it has replaced the target. Where the
/// system allows, it has no name until it is complete, so that even SIGKILL leaves nothing behind.
class Draft {
 public:
  explicit Draft(const fs::path& path) : shown_{path}, target_{follow_links(path)} {
    if (access("/proc/self/fd", X_OK) == 0) {
      descriptor_ =
          open((target_.parent_path() / ".").c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    }
    if (descriptor_ >= 0) return;
    take_name([this](const char* name) {
      return descriptor_ = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    });
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    close(descriptor_);
    if (!path_.empty()) unlink(path_.c_str());
  }

  void replace_target(std::string_view content) {
    struct stat old{};
    if (stat(target_.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode & 0777);
    if (!write_fully(descriptor_, content) || fsync(descriptor_) != 0) refuse_write(shown_, errno);
    if (path_.empty()) {
      take_name([open_file = fmt::format("/proc/self/fd/{}", descriptor_)](const char* name) {
        return linkat(AT_FDCWD, open_file.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW);
      });
    }
    if (rename(path_.c_str(), target_.c_str()) != 0) refuse_write(shown_, errno);
    path_.clear();
  }

 private:
  /// Tries hidden names until `create` makes one that did not exist.
  void take_name(const auto& create) {
    for (int attempt = 0; path_.empty(); ++attempt) {
      const fs::path name =
          target_.parent_path() / fmt::format(".rngscope-{}-{}.tmp", getpid(), attempt);
      if (create(name.c_str()) >= 0) {
        path_ = name;
      } else if (errno != EEXIST) {
        refuse_write(shown_, errno);
      }
    }
  }

  fs::path shown_;
  fs::path target_;
  fs::path path_;
  int descriptor_ = -1;
};

}  // namespace

bool write_fully(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) content.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

void require_writable(const fs::path& path) {
  if (path.empty()) refuse("cannot write to an empty path; give a file name");
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) refuse_write(path, EISDIR);
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) refuse_write(path, errno);
  if (!is_stream(path)) const Draft trial{path};
}

void write_atomically(const fs::path& path, std::string_view content) {
  if (!is_stream(path)) {
    Draft{path}.replace_target(content);
    return;
  }
  const int descriptor = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  if (descriptor < 0) refuse_write(path, errno);
  const int error = write_fully(descriptor, content) ? 0 : errno;
  close(descriptor);
  if (error != 0) refuse_write(path, error);
}

std::string read_whole_file(const fs::path& path, std::uint64_t max_bytes) {
  const auto refuse_read = [&] {
    refuse("cannot read '{}': {}", path.string(), std::generic_category().message(errno));
  };
  const auto close_file = [](std::FILE* open_file) { std::fclose(open_file); };
  const std::unique_ptr<std::FILE, decltype(close_file)> file{std::fopen(path.c_str(), "rbe")};
  if (!file) refuse_read();
  std::string content;
  std::array<char, 65536> block;
  while (const std::size_t got = std::fread(block.data(), 1, block.size(), file.get())) {
    content.append(block.data(), got);
    if (content.size() > max_bytes) {
      refuse("'{}' is over the limit of {}; is it the right file?", path.string(),
             format_bytes(max_bytes));
    }
  }
  if (std::ferror(file.get()) != 0) refuse_read();
  return content;
}

}  // namespace rngscope
