#include "rngscope/generators/inputs/served_source.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <mutex>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/binary.hpp"
#include "rngscope/generators/inputs/child_process.hpp"
#include "rngscope/generators/inputs/data_source.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"
#include "rngscope/generators/inputs/written_numbers.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMostServedValues = std::size_t{1} << 24;
constexpr double kLongestSilenceSeconds = 30;

/// The process, and the exchange of one request for its answer.
class Answerer {
 public:
  Answerer(std::string command, std::optional<std::string> format)
      : command_{std::move(command)}, format_{std::move(format)} {}

  [[nodiscard]] std::string name() const { return "command " + excerpt(command_); }
  std::mutex mutex;

  /// Empty if the run was stopped. A process that has failed is started again for the next request.
  std::vector<Number> ask(std::uint64_t seed, std::size_t count, const Stop& stop) {
    if (!child_) start();
    std::vector<Number> values;
    try {
      if (has_spoken_unasked()) refuse_surplus();
      asked_ = count;
      const std::string request = fmt::format("{} {}\n", seed, count);
      // If it has gone, the end of its output says why.
      send(input_.get(), request.data(), request.size(), MSG_NOSIGNAL);
      for (Stopwatch silence; values.size() < count && receive(stop, silence, values.size());) {
        const std::size_t before = values.size();
        parse(values);
        if (values.size() > before) silence = {};
      }
      if (values.size() > count) refuse_surplus();
    } catch (const Error&) {
      child_.reset();
      throw;
    }
    if (values.size() == count) return values;
    child_.reset();
    return {};
  }

 private:
  void start() {
    if (trim(command_).empty()) refuse("serve needs a command: serve.FORMAT:COMMAND");
    if (format_) {
      const DataFormat format = parse_data_format(*format_);
      if (format.kind == DataFormat::Kind::binary) type_ = format.type;
      if (!type_ && format.kind != DataFormat::Kind::text)
        refuse("serve reads text, or binary numbers such as u32, u64 or f64; name one of those");
    }
    child_ = std::make_unique<ChildProcess>(
        fmt::format("exec 0<&{0} {0}<&-; {1}", ChildProcess::kChannel, command_),
        ChildProcess::Channel::socket);
    output_ = child_->take_output();
    input_ = child_->take_channel();
    pending_.clear();
    asked_ = 0;
  }

  [[noreturn]] void refuse_surplus() const {
    refuse("{} answered with more than the {} values asked for; write nothing else{}", name(),
           asked_, type_ ? ", and check that the format has their width" : "");
  }

  /// What is left of one answer must not be taken for the start of the next.
  bool has_spoken_unasked() {
    if (asked_ == 0) return false;
    pollfd event{.fd = output_.get(), .events = POLLIN};
    if (poll(&event, 1, 0) > 0) static_cast<void>(read_block());
    std::vector<Number> values;
    parse(values);
    return !values.empty() || !pending_.empty();
  }

  /// False at the end of the output.
  bool read_block() {
    std::array<char, 1 << 16> block;
    const ssize_t size = read(output_.get(), block.data(), block.size());
    if (size > 0) pending_.append(block.data(), size);
    return size > 0 || (size < 0 && errno == EINTR);
  }

  bool receive(const Stop& stop, const Stopwatch& silence, std::size_t got) {
    constexpr int kWaitMilliseconds = 50;
    pollfd event{.fd = output_.get(), .events = POLLIN};
    while (silence.seconds() >= kLongestSilenceSeconds || poll(&event, 1, kWaitMilliseconds) <= 0) {
      if (stop.requested()) return false;
      if (silence.seconds() < kLongestSilenceSeconds) continue;
      refuse(
          "{} gave {} of {} values, and then nothing for {} s; it must answer each line 'SEED "
          "COUNT' with so many values, end them with a newline, and flush its output",
          name(), got, asked_, kLongestSilenceSeconds);
    }
    if (read_block()) return !stop.requested();
    const bool has_ended = child_->await_end(stop.after(kLongestSilenceSeconds));
    if (stop.requested()) return false;
    refuse(
        "{} {} before it had answered; it must go on reading lines 'SEED COUNT' from standard "
        "input",
        name(), has_ended ? child_->failure().value_or("exited") : "closed its output");
  }

  void parse(std::vector<Number>& values) {
    std::size_t whole = 0;
    if (type_) {
      for (; whole + type_->bytes <= pending_.size(); whole += type_->bytes) {
        values.push_back(type_->kind == BinaryType::Kind::real
                             ? decode_real(&pending_[whole], *type_)
                             : static_cast<Number>(decode_integer(&pending_[whole], *type_)));
      }
    } else {
      static constexpr Separators kSeparators{false};
      whole = pending_.rend() - std::find_if(pending_.rbegin(), pending_.rend(), kSeparators);
      if (pending_.size() - whole > 4096)
        refuse("{} does not write text; name its format, as in serve.u32:COMMAND", name());
      for (const std::string_view line : split({pending_.data(), whole}, '\n')) {
        for (const std::string_view token : split_tokens(line)) values.push_back(number_in(token));
      }
    }
    pending_.erase(0, whole);
  }

  [[nodiscard]] Number number_in(std::string_view token) const {
    if (const auto integer = parse_integer_token(token, 10, false))
      return (integer->negative ? -1 : 1) * static_cast<Number>(integer->magnitude);
    if (const auto real = parse_real_token(token, false)) return *real;
    refuse(
        "{} wrote {}, which is not a number; for binary words name the format, as in "
        "serve.u32:COMMAND",
        name(), excerpt(token));
  }

  std::string command_;
  std::optional<std::string> format_;
  std::optional<BinaryType> type_;
  std::unique_ptr<ChildProcess> child_;
  Descriptor input_;
  Descriptor output_;
  std::string pending_;
  std::size_t asked_ = 0;  ///< In the last request.
};

/// How the answers become words. The first answer settles it for all seeds.
struct Scale {
  Interval values;
  bool are_reals = false;
  bool is_known = false;             ///< Not if the run was stopped before the first answer.
  std::optional<Interval> narrower;  ///< The values seen, if they belie the word that was guessed.

  Scale(std::span<const Number> first, const Opening& opening) : is_known{!first.empty()} {
    are_reals = std::ranges::any_of(first, [](Number x) { return x != std::floor(x); });
    if (const auto declared = declared_range(opening);
        declared && (!are_reals || declared->is_bits())) {
      values = *declared;
    } else if (are_reals) {
      // Floats have 24 bits, and the last digits of doubles may have been rounded.
      const auto is_float = [](Number x) { return static_cast<float>(x) == x; };
      values = Interval::of_word(std::ranges::all_of(first, is_float) ? 24 : 32, false);
    } else {
      std::uint64_t used = 1;
      for (const Number x : first)
        used |= static_cast<std::uint64_t>(std::min(x < 0 ? -x - 1 : x, 0x1p64L - 1));
      const bool is_signed = std::ranges::any_of(first, [](Number x) { return x < 0; });
      values = Interval::of_word(
          std::min(static_cast<int>(std::bit_width(used)) + (is_signed ? 1 : 0), 64), is_signed);
      if (is_known) check_guess(first);
    }
    wraps = values.min < 0 && !opening.range;
  }

  /// 1024 uniform values leave 1/48 of their range empty with a probability of 4e-10.
  void check_guess(std::span<const Number> first) {
    const auto [least, greatest] = std::ranges::minmax(first);
    if (least == greatest || least < -0x1p63L || greatest >= 0x1p64L) return;
    const Interval seen{static_cast<Int128>(least), static_cast<Int128>(greatest)};
    const Int128 margin = (values.max - values.min) / 48;
    if (seen.min > values.min + margin || seen.max < values.max - margin) narrower = seen;
  }

  [[nodiscard]] Range range() const {
    const auto min = static_cast<std::uint64_t>(std::max<Int128>(values.min, 0));
    return {min, min + static_cast<std::uint64_t>(values.max - values.min)};
  }

  [[nodiscard]] std::optional<std::uint64_t> word(Number x) const {
    if (are_reals) {
      if (std::isnan(x) || x < 0 || x > 1) return std::nullopt;
      return static_cast<std::uint64_t>(
          std::min<Number>(x * (static_cast<Number>(values.max) + 1), values.max));
    }
    if (x != std::floor(x) || x < static_cast<Number>(values.min) ||
        x > static_cast<Number>(values.max))
      return std::nullopt;
    const auto value = static_cast<Int128>(x);
    return wraps ? static_cast<std::uint64_t>(value) & range().max
                 : static_cast<std::uint64_t>(value - std::min<Int128>(values.min, 0));
  }

  bool wraps = false;  ///< Negative values count in two's complement.
};

struct Service {
  Answerer server;
  std::optional<Scale> scale;
};

/// The values of one seed. A request starts from the first, so each is for twice as many.
template <class Value>
struct Answers {
  std::shared_ptr<Service> service;
  std::uint64_t seed = 0;
  Stop stop;
  std::vector<Value> held;
  std::size_t next = 0;

  template <class Convert>
  std::size_t fill(std::span<Value> values, Convert convert) {
    const std::size_t wanted = std::min(next + values.size(), kMostServedValues);
    if (wanted > held.size()) {
      const std::lock_guard lock{service->server.mutex};
      const std::vector<Number> answer =
          service->server.ask(seed, std::clamp(2 * held.size(), wanted, kMostServedValues), stop);
      for (std::size_t i = held.size(); i < answer.size(); ++i) held.push_back(convert(answer[i]));
    }
    const std::size_t count = std::min(wanted, held.size()) - next;
    std::copy_n(held.begin() + next, count, values.begin());
    next += count;
    return count;
  }
};

class ServedReals final : public RealReader {
 public:
  explicit ServedReals(Answers<double> answers) : answers_{std::move(answers)} {
    reading_ = "the answers of one process: reals";
    seed_ = answers_.seed;
  }

  std::size_t fill(std::span<double> values) override {
    return answers_.fill(values, [](Number x) { return static_cast<double>(x); });
  }

 private:
  Answers<double> answers_;
};

class ServedSource final : public Source {
 public:
  ServedSource(std::shared_ptr<Service> service, const Opening& opening)
      : answers_{std::move(service), opening.seed, opening.stop} {
    constexpr std::size_t kTellingValues = 1024;
    auto& [server, scale] = *answers_.service;
    const std::lock_guard lock{server.mutex};
    if (!scale) scale.emplace(server.ask(opening.seed, kTellingValues, opening.stop), opening);
    if (const auto& seen = scale->narrower; seen && opening.is_judged) {
      refuse("{} gives integers that fill no word; declare their range, as with --range {}",
             server.name(), seen->text());
    }
  }

  [[nodiscard]] Range range() const override { return scale().range(); }
  [[nodiscard]] std::optional<std::uint64_t> seed() const override { return answers_.seed; }
  [[nodiscard]] std::string reading() const override {
    if (!scale().is_known) return "the answers of one process";
    return "the answers of one process: " +
           (scale().are_reals ? fmt::format("the top {} bits of reals in [0, 1]", range().bits())
                              : "integers in " + scale().values.text());
  }

  std::size_t fill(std::span<std::uint64_t> values) override {
    return answers_.fill(values, [this](Number x) {
      if (const auto word = scale().word(x)) return *word;
      refuse("{} gave {}, which is outside {}; it must give uniform values{}",
             answers_.service->server.name(), static_cast<double>(x),
             scale().are_reals ? "[0, 1]" : scale().values.text(),
             scale().are_reals ? "" : ", and --range declares theirs");
    });
  }

  [[nodiscard]] std::unique_ptr<RealReader> reals() const {
    if (!scale().are_reals) return nullptr;
    return std::make_unique<ServedReals>(
        Answers<double>{answers_.service, answers_.seed, answers_.stop});
  }

 private:
  [[nodiscard]] const Scale& scale() const {
    return *answers_.service->scale;  // NOLINT(bugprone-unchecked-optional-access): set on opening.
  }

  Answers<std::uint64_t> answers_;
};

}  // namespace

std::function<std::unique_ptr<Source>(const Opening&)> served_sources(
    std::string command, const std::optional<std::string>& format) {
  const std::shared_ptr<Service> service{new Service{{std::move(command), format}, {}}};
  return [service](const Opening& opening) {
    return std::make_unique<ServedSource>(service, opening);
  };
}

std::unique_ptr<RealReader> served_reals(const Source& source) {
  const auto* const served = dynamic_cast<const ServedSource*>(&source);
  return served != nullptr ? served->reals() : nullptr;
}

}  // namespace rngscope
