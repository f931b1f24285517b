#include "rngscope/generators/inputs/byte_stream.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include <algorithm>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/child_process.hpp"
#include "rngscope/generators/inputs/descriptor.hpp"

namespace rngscope {
namespace {

constexpr int kPollMilliseconds = 50;
/// The most that Linux grants without privileges. It lets the producer run while we test.
constexpr int kPipeBytes = 1 << 20;

class DescriptorStream : public ByteStream {
 public:
  DescriptorStream(std::string name, Stop stop, Descriptor file)
      : ByteStream{std::move(name), stop}, file_{std::move(file)} {
    struct stat status{};
    if (fstat(file_.get(), &status) != 0) fail();
    if (S_ISDIR(status.st_mode)) refuse("{} is a folder; name a file in it", this->name());
    if (S_ISFIFO(status.st_mode)) fcntl(file_.get(), F_SETPIPE_SZ, kPipeBytes);
    if (S_ISREG(status.st_mode)) size_ = status.st_size;
  }

  [[nodiscard]] std::optional<std::uint64_t> size() const override { return size_; }

  std::size_t read_at(std::uint64_t offset, std::span<char> buffer) override {
    const ssize_t got =
        pread(file_.get(), buffer.data(), buffer.size(), static_cast<off_t>(offset));
    if (got < 0) fail();
    return static_cast<std::size_t>(got);
  }

 protected:
  std::size_t read_some(std::span<char> buffer) override {
    while (!stop().requested()) {
      pollfd waiting{.fd = file_.get(), .events = POLLIN};
      if (!size_ && poll(&waiting, 1, kPollMilliseconds) <= 0) continue;
      const ssize_t got = ::read(file_.get(), buffer.data(), buffer.size());
      if (got >= 0) return static_cast<std::size_t>(got);
      if (errno != EINTR && errno != EAGAIN) fail();
    }
    return 0;
  }

 private:
  [[noreturn]] void fail() const { refuse("cannot read {}: {}", name(), errno_text()); }

  Descriptor file_;
  std::optional<std::uint64_t> size_;
};

class CommandStream final : public DescriptorStream {
 public:
  CommandStream(const std::string& command, Stop stop, std::unique_ptr<ChildProcess> child)
      : DescriptorStream{"command " + excerpt(command), stop, child->take_output()},
        child_{std::move(child)} {}

 private:
  std::size_t read_some(std::span<char> buffer) override {
    const std::size_t got = DescriptorStream::read_some(buffer);
    total_ += got;
    if (got > 0 || stop().requested()) return got;
    if (const auto failure = child_->failure()) {
      refuse("{} {} after writing {}; run it by itself to see why", name(), *failure,
             format_bytes(total_));
    }
    if (total_ == 0)
      refuse("{} wrote nothing; it must write its numbers to standard output", name());
    return 0;
  }

  std::unique_ptr<ChildProcess> child_;
  std::uint64_t total_ = 0;
};

}  // namespace

std::size_t ByteStream::read_unbuffered(std::span<char> buffer) {
  std::size_t filled = 0;
  while (filled < buffer.size() && !ended_) {
    const std::size_t got = read_some(buffer.subspan(filled));
    ended_ = got == 0;
    filled += got;
  }
  return filled;
}

std::string_view ByteStream::peek(std::size_t count) {
  if (const std::size_t held = ahead_.size() - ahead_start_; held < count && !ended_) {
    ahead_.erase(0, std::exchange(ahead_start_, 0));
    ahead_.resize(count);
    ahead_.resize(held + read_unbuffered(std::span{ahead_}.subspan(held)));
  }
  return std::string_view{ahead_}.substr(ahead_start_, count);
}

std::size_t ByteStream::read(std::span<char> buffer) {
  const std::size_t held = std::min(buffer.size(), ahead_.size() - ahead_start_);
  std::copy_n(ahead_.data() + ahead_start_, held, buffer.data());
  ahead_start_ += held;
  return held + read_unbuffered(buffer.subspan(held));
}

std::unique_ptr<ByteStream> open_file_bytes(const std::string& path, Stop stop) {
  // Without O_NONBLOCK, opening a FIFO would wait for its writer and ignore `stop`.
  Descriptor file{open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY)};
  if (file.get() < 0) {
    const std::string cause = errno_text();
    refuse("cannot open {}: {}{}", excerpt(path), cause,
           path.starts_with('~') ? "; the shell leaves ~ alone after a colon, so write $HOME" : "");
  }
  return std::make_unique<DescriptorStream>(excerpt(path), stop, std::move(file));
}

std::unique_ptr<ByteStream> open_stdin_bytes(Stop stop) {
  if (isatty(STDIN_FILENO) != 0) {
    refuse("standard input is a terminal; pipe the numbers in: ./generator | rngscope ...");
  }
  Descriptor input{fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)};
  if (input.get() < 0) refuse("cannot read standard input: {}", errno_text());
  return std::make_unique<DescriptorStream>("standard input", stop, std::move(input));
}

std::unique_ptr<ByteStream> open_command_bytes(const std::string& command, Stop stop) {
  return std::make_unique<CommandStream>(command, stop, std::make_unique<ChildProcess>(command));
}

}  // namespace rngscope
