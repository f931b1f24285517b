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
      const std::string request = fmt::format("{} {}\n", seed, count);
      // If it has gone, the end of its output says why.
      send(input_.get(), request.data(), request.size(), MSG_NOSIGNAL);
      while (values.size() < count && receive(stop, values.size(), count)) parse(values);
      if (values.size() > count)
        refuse("{} answered with more than the {} values asked for; write nothing else", name(),
               count);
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
  }

  bool receive(const Stop& stop, std::size_t got, std::size_t count) {
    constexpr int kWaitMilliseconds = 50;
    const Stopwatch silence;
    pollfd event{.fd = output_.get(), .events = POLLIN};
    while (poll(&event, 1, kWaitMilliseconds) <= 0) {
      if (stop.requested()) return false;
      if (silence.seconds() < kLongestSilenceSeconds) continue;
      refuse(
          "{} gave {} of {} values, and then nothing for {} s; it must answer each line 'SEED "
          "COUNT' with so many values, end them with a newline, and flush its output",
          name(), got, count, kLongestSilenceSeconds);
    }
    std::array<char, 1 << 16> block;
    const ssize_t size = read(output_.get(), block.data(), block.size());
    if (size > 0) pending_.append(block.data(), size);
    if (size > 0 || (size < 0 && errno == EINTR)) return !stop.requested();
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
};

/// How the answers become words. The first answer settles it for all seeds.
struct Scale {
  Interval values;
  bool are_reals = false;

  Scale(std::span<const Number> first, const Opening& opening) {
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
      for (const Number x : first) used |= static_cast<std::uint64_t>(x < 0 ? -x - 1 : x);
      const bool is_signed = std::ranges::any_of(first, [](Number x) { return x < 0; });
      values = Interval::of_word(
          std::min(static_cast<int>(std::bit_width(used)) + (is_signed ? 1 : 0), 64), is_signed);
    }
    wraps = values.min < 0 && !opening.range;
  }

  [[nodiscard]] Range range() const {
    const auto min = static_cast<std::uint64_t>(std::max<Int128>(values.min, 0));
    return {min, min + static_cast<std::uint64_t>(values.max - values.min)};
  }

  [[nodiscard]] std::optional<std::uint64_t> word(Number x) const {
    if (are_reals) {
      if (!(x >= 0 && x <= 1)) return std::nullopt;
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

class ServedSource final : public Source {
 public:
  ServedSource(std::shared_ptr<Service> service, const Opening& opening)
      : service_{std::move(service)}, seed_{opening.seed}, stop_{opening.stop} {
    constexpr std::size_t kTellingValues = 1024;
    const std::lock_guard lock{service_->server.mutex};
    if (!service_->scale)
      service_->scale.emplace(service_->server.ask(seed_, kTellingValues, stop_), opening);
  }

  [[nodiscard]] Range range() const override { return service_->scale->range(); }
  [[nodiscard]] std::optional<std::uint64_t> seed() const override { return seed_; }
  [[nodiscard]] std::string reading() const override {
    const Scale& scale = *service_->scale;
    return "the answers of one process: " +
           (scale.are_reals ? fmt::format("the top {} bits of reals in [0, 1]", range().bits())
                            : "integers in " + scale.values.text());
  }

  std::size_t fill(std::span<std::uint64_t> values) override {
    const std::size_t wanted = std::min(next_ + values.size(), kMostServedValues);
    if (wanted > words_.size()) ask_for(std::clamp(2 * words_.size(), wanted, kMostServedValues));
    const std::size_t count = std::min(wanted, words_.size()) - next_;
    std::copy_n(words_.begin() + next_, count, values.begin());
    next_ += count;
    return count;
  }

 private:
  void ask_for(std::size_t count) {
    const std::lock_guard lock{service_->server.mutex};
    const std::vector<Number> answer = service_->server.ask(seed_, count, stop_);
    const Scale& scale = *service_->scale;
    for (std::size_t i = words_.size(); i < answer.size(); ++i) {
      const auto word = scale.word(answer[i]);
      if (!word) {
        refuse(
            "{} gave {}, which is outside {}; it must give uniform values, and --range declares "
            "theirs",
            service_->server.name(), static_cast<double>(answer[i]),
            scale.are_reals ? "[0, 1]" : scale.values.text());
      }
      words_.push_back(*word);
    }
  }

  std::shared_ptr<Service> service_;
  std::uint64_t seed_;
  Stop stop_;
  std::vector<std::uint64_t> words_;
  std::size_t next_ = 0;
};

}  // namespace

std::function<std::unique_ptr<Source>(const Opening&)> served_sources(
    std::string command, const std::optional<std::string>& format) {
  const std::shared_ptr<Service> service{new Service{{std::move(command), format}, {}}};
  return [service](const Opening& opening) {
    return std::make_unique<ServedSource>(service, opening);
  };
}

}  // namespace rngscope
