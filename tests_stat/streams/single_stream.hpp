#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "rngscope/tests_stat/streams/sampling.hpp"

namespace rngscope::seeding {

/// Equally long stretches of output.
using Stretches = std::vector<std::span<const std::uint64_t>>;

/// The first `count` streams of a set, cut to one length.
[[nodiscard]] Stretches stretches_of(const StreamSet& set, std::size_t count);

/// A hash of each window of about 96 bits, which identifies the state that gave it.
[[nodiscard]] std::vector<std::uint64_t> window_hashes(std::span<const std::uint64_t> outputs,
                                                       std::uint64_t width);

/// How many values equal an earlier one.
[[nodiscard]] std::size_t count_repeats(std::vector<std::uint64_t> values);

/// What one long stream shows about the generator, and so what no seeding can be blamed for.
class SingleStream {
 public:
  SingleStream() = default;
  explicit SingleStream(Sampling& sampling);
  SingleStream(Outputs outputs, std::uint64_t width);
  void fields(Archive& archive) { archive(outputs_, states_); }

  /// A lower bound on the number of states, from the different windows in the stream.
  [[nodiscard]] double states() const { return states_; }
  /// Successive pieces of the stream, to stand in for `count` streams of `length` outputs. They are
  /// up to 4 times as long, so that a flaw that barely shows in the streams shows here clearly.
  /// Absent if the stream ends too soon.
  [[nodiscard]] std::optional<Stretches> pieces(std::size_t count, std::size_t length) const;
  /// Up to `count` outputs in a random order, which keeps their law and nothing else.
  [[nodiscard]] Outputs shuffled(std::size_t count) const;

 private:
  Outputs outputs_;
  double states_ = 1;
};

}  // namespace rngscope::seeding
