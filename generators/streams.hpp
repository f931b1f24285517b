#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string_view>

#include "rngscope/core/run_options.hpp"
#include "rngscope/generators/engines/generator.hpp"

namespace rngscope {

/// One stream of a generator, cut into substreams. For common random numbers, give each source of
/// randomness a stream and each replication a substream, and reset between the systems compared.
///
///     RandomStream arrivals{"mrg32k3a", seed};
///     RandomStream services = arrivals.next_stream();
///
/// As a Source, it gives the generator's own outputs. It can be moved, but not copied.
class RandomStream final : public Source {
 public:
  /// Starts where the spec does; `stream=` picks another stream. Throws Error on a bad spec, and if
  /// the generator cannot jump.
  explicit RandomStream(std::string_view spec, std::uint64_t seed = kDefaultSeed);
  /// Starts at the generator's current state.
  explicit RandomStream(std::unique_ptr<Generator> generator);

  /// The stream that starts `count` streams after this one does. Throws Error if the period has
  /// no room for it, counting from the first stream that was constructed.
  [[nodiscard]] RandomStream next_stream(std::uint64_t count = 1) const;

  void reset_start_stream();
  void reset_start_substream();
  /// Throws Error if the stream has no more substreams.
  void reset_next_substream();
  /// The number of the current substream, from 0.
  [[nodiscard]] std::uint64_t substream() const { return substream_; }

  /// One output x as x / (max + 1), cut to 53 bits: in [0, 1), and above 0 if x cannot be 0, as
  /// with MRG32k3a.
  [[nodiscard]] double next_double() {
    return static_cast<double>(static_cast<std::int64_t>(next_output() >> dropped_bits_)) * scale_;
  }
  /// Exactly uniform on [low, high], by rejection, and increasing in the output used.
  /// Throws Error if low > high.
  [[nodiscard]] std::int64_t next_integer(std::int64_t low, std::int64_t high);

  [[nodiscard]] Range range() const override { return range_; }
  std::size_t fill(std::span<std::uint64_t> values) override;
  [[nodiscard]] std::optional<std::uint64_t> seed() const override { return current_->seed(); }

 private:
  std::uint64_t next_output() {
    if (used_ == buffer_.size()) refill();
    return buffer_[used_++];
  }
  void refill();
  std::uint64_t next_at_most(std::uint64_t max);

  std::unique_ptr<Generator> stream_start_;
  std::unique_ptr<Generator> substream_start_;
  std::unique_ptr<Generator> current_;
  std::uint64_t substream_ = 0;
  std::uint64_t last_substream_ = 0;
  std::uint64_t later_streams_ = 0;
  Range range_;
  int dropped_bits_ = 0;
  double scale_ = 0;
  std::array<std::uint64_t, 32> buffer_{};  ///< Short, since each reset discards it.
  std::size_t used_ = 0;
};

}  // namespace rngscope
