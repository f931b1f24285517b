#include "rngscope/generators/inputs/source_host.hpp"

#include <semaphore.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <map>
#include <mutex>
#include <thread>

#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/inputs/child_process.hpp"
#include "rngscope/generators/inputs/silence_watch.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMostValues = std::size_t{1} << 17;
/// Around calls for fewer values, waking a process would cost more than the call.
constexpr std::size_t kFewValues = 4096;
constexpr double kSpinSeconds = 30e-6;
constexpr long kPollNanoseconds = 20'000'000;
constexpr double kInterruptSeconds = 0.5;

enum class Call { open, split, fill, fill32, jump, destroy };

struct Request {
  Call call = Call::open;
  std::uint64_t source = 0;
  std::uint64_t number = 0;  ///< The seed, the count of values, or the steps of a jump.
  unsigned shift = 0;

  [[nodiscard]] bool is_brief() const {
    return (call != Call::fill && call != Call::fill32) || number < kFewValues;
  }
};

/// Both processes map this.
struct Mailbox {
  sem_t asked;
  sem_t answered;
  Request request;
  bool refused = false;
  std::uint64_t answer = 0;  ///< The count of values, whether it jumped, or the new source.
  Range range;
  std::optional<std::uint64_t> seed;
  std::optional<StreamLayout> layout;
  std::array<char, 4096> text;  ///< The reading of a new source, or the message of a refusal.
  union {
    std::uint64_t wide[kMostValues];
    std::uint32_t narrow[kMostValues];
  };

  void set_text(std::string_view words) { text[words.copy(text.data(), text.size() - 1)] = 0; }
};

/// False if it gave up for now.
bool await(sem_t& semaphore, bool spins) {
  for (const Stopwatch spun; spins && spun.seconds() < kSpinSeconds;) {
    if (sem_trywait(&semaphore) == 0) return true;
  }
  timespec until{};
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_nsec += kPollNanoseconds;
  until = {until.tv_sec + until.tv_nsec / 1'000'000'000, until.tv_nsec % 1'000'000'000};
  return sem_timedwait(&semaphore, &until) == 0;
}

/// The hosting process's side.
class Server {
 public:
  Server(Mailbox& mailbox, const SourceHost::Opener& opener) : mailbox_{mailbox}, opener_{opener} {}

  [[noreturn]] void serve(pid_t parent) noexcept {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_IGN);
    // The exit handlers that came with the fork are the parent's, and this runs before them.
    on_exit([](int status, void* /*unused*/) { _exit(status); }, nullptr);
    std::set_terminate(std::abort);
    std::thread{[parent] {
      while (getppid() == parent) std::this_thread::sleep_for(std::chrono::milliseconds{100});
      _exit(1);
    }}.detach();
    for (bool spins = false;; sem_post(&mailbox_.answered)) {
      while (!await(mailbox_.asked, std::exchange(spins, false))) {
      }
      spins = mailbox_.request.is_brief();
      try {
        mailbox_.refused = false;
        mailbox_.answer = answer(mailbox_.request);
      } catch (const std::exception& error) {
        mailbox_.refused = true;
        mailbox_.set_text(error.what());
      }
    }
  }

 private:
  std::uint64_t answer(Request request) {
    switch (request.call) {
      case Call::open:
        return admit(opener_(request.number));
      case Call::split:
        return admit(sources_.at(request.source)->split());
      case Call::fill:
        return sources_.at(request.source)->fill({mailbox_.wide, request.number});
      case Call::fill32:
        return sources_.at(request.source)->fill32({mailbox_.narrow, request.number});
      case Call::jump:
        return sources_.at(request.source)->jump({request.number, request.shift}) ? 1 : 0;
      case Call::destroy:
        break;
    }
    sources_.erase(request.source);
    if (sources_.empty()) std::fflush(nullptr);
    return 0;
  }

  std::uint64_t admit(std::unique_ptr<Source> source) {
    if (!source) return 0;
    mailbox_.range = source->range();
    mailbox_.seed = source->seed();
    mailbox_.layout = source->stream_layout();
    mailbox_.set_text(source->reading());
    sources_[++admitted_] = std::move(source);
    return admitted_;
  }

  Mailbox& mailbox_;
  const SourceHost::Opener& opener_;
  std::map<std::uint64_t, std::unique_ptr<Source>> sources_;
  std::uint64_t admitted_ = 0;
};

/// Tells a slow call from one that hangs: it keeps writing to more of its buffer.
struct WriteWatch {
  std::span<const std::uint64_t> buffer;
  std::vector<std::uint64_t> at_first;
  std::size_t most_changed = 0;

  [[nodiscard]] bool have_grown() {
    if (at_first.empty()) at_first.assign(buffer.begin(), buffer.end());
    std::size_t changed = 0;
    for (std::size_t i = 0; i < buffer.size(); ++i) changed += buffer[i] != at_first[i] ? 1 : 0;
    return std::exchange(most_changed, std::max(most_changed, changed)) < changed;
  }
};

struct Limits {
  Stop stop;
  double patience_seconds = 0;
};

}  // namespace

class SourceHost::Process {
 public:
  Process(std::string label, Opener opener)
      : label_{std::move(label)}, opener_{std::move(opener)} {}
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process() {
    end({});
    if (mailbox_ != nullptr) munmap(mailbox_, sizeof(Mailbox));
  }

  /// Hands the answer to `take`; or does not, if the run was interrupted first.
  void ask(const Request& request, const Limits& limits,
           const std::function<void(const Mailbox&)>& take) {
    const std::lock_guard lock{mutex_};
    if (mailbox_ == nullptr) start();
    if (child_ > 0) {
      mailbox_->request = request;
      sem_post(&mailbox_->asked);
      await_answer(request, limits);
    }
    if (!failure_.empty()) throw Error{failure_};
    if (child_ <= 0) return;
    if (mailbox_->refused) throw Error{mailbox_->text.data()};
    take(*mailbox_);
  }

 private:
  void start() {
    void* const shared =
        mmap(nullptr, sizeof(Mailbox), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) refuse("cannot start {}: {}", label_, errno_text());
    mailbox_ = new (shared) Mailbox;
    sem_init(&mailbox_->asked, 1, 0);
    sem_init(&mailbox_->answered, 1, 0);
    std::fflush(nullptr);
    const pid_t parent = getpid();
    child_ = fork();
    if (child_ == 0) Server{*mailbox_, opener_}.serve(parent);
    if (child_ < 0) failure_ = fmt::format("cannot start {}: {}", label_, errno_text());
  }

  void await_answer(const Request& request, const Limits& limits) {
    Stopwatch wait;
    WriteWatch writes{{mailbox_->wide, request.call == Call::fill     ? request.number
                                       : request.call == Call::fill32 ? request.number / 2
                                                                      : 0}};
    for (bool spins = request.is_brief(); child_ > 0 && !await(mailbox_->answered, spins);
         spins = false) {
      if (!limits.stop.interrupted() && writes.have_grown())
        silence_.heard(std::exchange(wait, {}).seconds());
      const double waited = wait.seconds();
      if (int status = 0; waitpid(child_, &status, WNOHANG) != 0) {
        child_ = 0;
        failure_ =
            fmt::format("{} {} in the middle of a call; a plugin must return from every call",
                        label_, describe_exit(status));
      } else if (limits.stop.interrupted() && waited > kInterruptSeconds) {
        end({});
      } else if (waited > limits.patience_seconds ||
                 (limits.stop.out_of_time() && silence_.is_stall(waited))) {
        end(
            fmt::format("{} hung: a call gave nothing for {:.1f} s; if it is only slow, "
                        "raise --max-time, or the timeout of a check",
                        label_, waited));
      }
    }
    silence_.heard(wait.seconds());
  }

  void end(std::string failure) {
    if (child_ <= 0) return;
    kill(child_, SIGKILL);
    waitpid(std::exchange(child_, 0), nullptr, 0);
    failure_ = std::move(failure);
  }

  std::string label_;
  Opener opener_;
  std::mutex mutex_;
  Mailbox* mailbox_ = nullptr;
  pid_t child_ = 0;
  std::string failure_;
  SilenceWatch silence_;
};

namespace {

class HostedSource final : public Source {
 public:
  /// Asks for a new source. If the run is interrupted first, this is one without values.
  HostedSource(std::shared_ptr<SourceHost::Process> process, const Request& request, Limits limits)
      : process_{std::move(process)}, limits_{std::move(limits)} {
    process_->ask(request, limits_, [this](const Mailbox& mailbox) {
      source_ = mailbox.answer;
      range_ = mailbox.range;
      seed_ = mailbox.seed;
      layout_ = mailbox.layout;
      reading_ = mailbox.text.data();
    });
  }
  ~HostedSource() override {
    try {
      if (source_ != 0)
        process_->ask({Call::destroy, source_}, limits_, [](const Mailbox& /*none*/) {});
    } catch (const Error&) {
      return;  // Any later call throws it again.
    }
  }

  [[nodiscard]] Range range() const override { return range_; }
  [[nodiscard]] std::string reading() const override { return reading_; }
  [[nodiscard]] std::optional<std::uint64_t> seed() const override { return seed_; }
  [[nodiscard]] std::optional<StreamLayout> stream_layout() const override { return layout_; }
  std::size_t fill(std::span<std::uint64_t> values) override { return read(Call::fill, values); }
  std::size_t fill32(std::span<std::uint32_t> values) override {
    return read(Call::fill32, values);
  }

  bool jump(Distance distance) override {
    bool jumped = false;
    process_->ask({Call::jump, source_, distance.steps, distance.shift}, limits_,
                  [&](const Mailbox& mailbox) { jumped = mailbox.answer != 0; });
    return jumped;
  }

  std::unique_ptr<Source> split() override {
    auto child = std::make_unique<HostedSource>(process_, Request{Call::split, source_}, limits_);
    return child->source_ == 0 ? nullptr : std::move(child);
  }

 private:
  template <class Word>
  std::size_t read(Call call, std::span<Word> values) {
    std::size_t filled = 0;
    for (bool more = true; more && filled < values.size();) {
      const std::size_t wanted = std::min(kMostValues, values.size() - filled);
      std::size_t got = 0;
      process_->ask({call, source_, wanted}, limits_, [&](const Mailbox& mailbox) {
        got = std::min<std::uint64_t>(mailbox.answer, wanted);
        std::memcpy(&values[filled], mailbox.wide, got * sizeof(Word));
      });
      filled += got;
      more = got == wanted && !limits_.stop.requested();
    }
    return filled;
  }

  std::shared_ptr<SourceHost::Process> process_;
  Limits limits_;
  std::uint64_t source_ = 0;
  Range range_ = Range::of_bits(64);
  std::optional<std::uint64_t> seed_;
  std::optional<StreamLayout> layout_;
  std::string reading_;
};

}  // namespace

SourceHost::SourceHost(std::string label, Opener opener)
    : process_{std::make_shared<Process>(std::move(label), std::move(opener))} {}

std::unique_ptr<Source> SourceHost::open(std::uint64_t seed, const Stop& stop,
                                         double patience_seconds) const {
  return std::make_unique<HostedSource>(process_, Request{Call::open, 0, seed},
                                        Limits{stop, patience_seconds});
}

}  // namespace rngscope
