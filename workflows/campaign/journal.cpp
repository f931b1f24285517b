#include "rngscope/workflows/campaign/journal.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <fstream>

#include "rngscope/core/atomic_file.hpp"
#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

namespace fs = std::filesystem;

/// Returns false if the file ends in the middle of a line.
bool replay(const fs::path& path, const std::function<void(const JobRecord&)>& on_record) {
  std::ifstream file{path};
  for (std::string line; std::getline(file, line);) {
    if (file.eof()) return false;
    std::optional<JobRecord> record;
    try {
      record = decode_job_record(line);
    } catch (const Error&) {
      continue;  // Its job is simply run again.
    }
    on_record(*record);
  }
  return true;
}

}  // namespace

Journal::Journal(fs::path path, const std::function<void(const JobRecord&)>& on_record)
    : path_{std::move(path)} {
  std::error_code shown_by_open;
  fs::create_directories(path_.parent_path(), shown_by_open);
  file_ = Descriptor{open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)};
  if (file_.get() < 0) {
    refuse("cannot write '{}': {}; set journal to a folder that can be written", path_.string(),
           errno_text());
  }
  // Some cluster file systems have no locks, and must do without.
  if (flock(file_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    refuse("another run of this campaign is using '{}'; wait for it to end", path_.string());
  }
  if (!replay(path_, on_record)) write("!\n");
}

void Journal::write(std::string_view text) {
  if (!write_fully(file_.get(), text) || fdatasync(file_.get()) != 0) {
    refuse("cannot write '{}': {}; the jobs saved so far are kept", path_.string(), errno_text());
  }
}

void Journal::append(const JobRecord& record) { write(encode_job_record(record)); }

void retire_journal(const fs::path& path) {
  std::string judged;
  bool all_judged = true;
  replay(path, [&](const JobRecord& record) {
    if (record.end == JobEnd::pass || record.end == JobEnd::fail) {
      judged += encode_job_record(record);
    } else {
      all_judged = false;
    }
  });
  if (!all_judged && !judged.empty()) return write_atomically(path, judged);
  std::error_code ignored;
  fs::remove(path, ignored);
  rmdir(path.parent_path().c_str());  // Unless other campaigns still have journals there.
}

}  // namespace rngscope
