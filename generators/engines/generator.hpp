#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>

#include "rngscope/core/stop.hpp"
#include "rngscope/generators/source.hpp"

namespace rngscope {

struct ExactAlgebra;

/// What a generator tells of its recurrence. One of your own may return `{}`.
struct Algebra {
  enum class Family {
    unknown,
    congruential,
    multiple_recursive,
    with_carry,
    lagged_fibonacci,
    gf2_linear,
    counter
  };

  Family family = Family::unknown;
  bool scrambled = false;  ///< The output is a non-linear function of what the recurrence gives.
  /// Decimal integers by name, such as "m", "a", "c" and "state". Lists are separated by '/'.
  std::map<std::string, std::string> parameters;
  std::shared_ptr<const ExactAlgebra> exact;  ///< For the library's own analyses; may be null.
};

/// How the period of a generator is cut into streams and substreams.
struct StreamPlan {
  unsigned period_log2 = 0;  ///< Rounded down, for parameters that give the full period.
  StreamLayout layout;
  /// A recurrence modulo 2^e repeats its low bits after 2^j steps, so such streams would share
  /// them. If set, each spacing is instead the odd number next to 2^j times the golden ratio.
  bool odd_spacing = false;

  /// Streams of 2/3 of the period's bits and substreams of 2/5; from 2^255 up, 2^192 and 2^128.
  [[nodiscard]] static StreamPlan for_period(unsigned period_log2, bool odd_spacing = false);
  /// The highest stream number, and substream number, that does not run into another.
  [[nodiscard]] std::uint64_t last_stream() const;
  [[nodiscard]] std::uint64_t last_substream() const;
};

/// A built-in generator: an endless source that can also be copied and analysed.
class Generator : public Source {
 public:
  /// The largest Distance::shift; jump() throws Error above it.
  static constexpr unsigned kMaxJumpShift = 1U << 16;

  /// A copy that goes on from the same state.
  [[nodiscard]] virtual std::unique_ptr<Generator> clone() const = 0;
  /// Its recurrence and current state.
  [[nodiscard]] virtual Algebra algebra() const = 0;

  /// From now on a read falls short once `stop` is requested. A clone does not inherit this.
  virtual void stop_at(const Stop& /*stop*/) {}

  /// Present exactly if the generator can jump.
  [[nodiscard]] virtual std::optional<StreamPlan> stream_plan() const = 0;
  /// Jumps over so many streams and substreams. False, with nothing changed, if it cannot.
  [[nodiscard]] virtual bool skip_streams(std::uint64_t streams, std::uint64_t substreams) = 0;

  /// Absent where the spacings are not powers of two: use skip_streams() there.
  [[nodiscard]] std::optional<StreamLayout> stream_layout() const final {
    const auto plan = stream_plan();
    return plan && !plan->odd_spacing ? std::optional{plan->layout} : std::nullopt;
  }
};

}  // namespace rngscope
