#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/core/archive.hpp"
#include "rngscope/tests_stat/streams/streams.hpp"

namespace rngscope::seeding {

/// Outputs less the minimum of their range.
using Outputs = std::vector<std::uint64_t>;

/// The first outputs of streams that should be unrelated. Earlier streams are read further.
struct StreamSet {
  std::string noun;                  ///< "seed"
  std::string first_name;            ///< Of stream 0, if that has a name of its own.
  std::vector<std::uint64_t> seeds;  ///< If empty, the streams are numbered from 0.
  std::vector<Outputs> streams;
  bool evenly_spaced = false;      ///< They are cut from one stream by equal jumps.
  std::vector<std::string> names;  ///< If the streams have their own; those are never saved.

  void fields(Archive& archive) { archive(noun, first_name, seeds, streams, evenly_spaced); }
  /// "seed 7"
  [[nodiscard]] std::string name_of(std::size_t index) const;
  /// How far each of the first `count` streams was read.
  [[nodiscard]] std::size_t length_of_first(std::size_t count) const;
  /// Output k, from 0, of up to `most` streams.
  [[nodiscard]] Outputs column(std::size_t k, std::size_t most) const;
  /// "seed 1, seed 2, ..., seed 32"
  [[nodiscard]] std::string names_of_first(std::size_t count) const;
};

/// Every stream of a set is read this far.
inline constexpr std::size_t kHeadOutputs = 16;
/// Views across this many streams are each given the same number of outputs.
inline constexpr std::size_t kPair = 2;
inline constexpr std::size_t kFew = 32;
inline constexpr std::size_t kMany = 1024;

/// The rules by which sets of seeds are made.
enum class SeedRule { unrelated, consecutive, small_stride, large_stride, one_bit_apart };

/// Reads a generator's streams within the run's budget. Once that is spent, or the run is stopped,
/// streams come back short or empty.
class Sampling {
 public:
  Sampling(const SeededSource& start, const StreamOptions& options, Range range);

  [[nodiscard]] std::unique_ptr<Source> start(std::uint64_t seed) const { return start_(seed); }
  [[nodiscard]] Outputs read(Source& source, std::size_t count);
  [[nodiscard]] Outputs read(std::uint64_t seed, std::size_t count);
  /// The first kHeadOutputs of each seed.
  [[nodiscard]] std::vector<Outputs> heads(std::span<const std::uint64_t> seeds);

  /// "consecutive seeds"
  [[nodiscard]] std::string title_of(SeedRule rule) const;
  [[nodiscard]] StreamSet seed_set(SeedRule rule);
  [[nodiscard]] bool has_jump_set(bool substreams) const;
  /// Needs has_jump_set().
  [[nodiscard]] StreamSet jump_set(bool substreams);
  /// The children of one parent, or a tree in which every stream splits at each level.
  [[nodiscard]] std::optional<StreamSet> split_set(bool tree);

  /// A hash of a few outputs after seeding, jumping and splitting. They are not counted.
  [[nodiscard]] std::uint64_t fingerprint() const;
  /// Takes the count of what was read from a saved run.
  void set_bytes(std::uint64_t bytes) { outputs_read_ = bytes / output_bytes_; }

  /// A fixed seed, unrelated to that of any other index, though a narrow one may equal it.
  [[nodiscard]] std::uint64_t unrelated_seed(std::uint64_t index) const;
  /// The unrelated seeds from index `first` on, masked, without repeats. `count` must be far below
  /// the number of possible seeds.
  [[nodiscard]] std::vector<std::uint64_t> distinct_seeds(std::uint64_t first, std::size_t count,
                                                          std::uint64_t mask) const;
  [[nodiscard]] std::uint64_t first_seed() const { return options_.first_seed; }
  [[nodiscard]] int seed_bits() const { return options_.seed_bits.value_or(64); }
  /// The largest value of Outputs.
  [[nodiscard]] std::uint64_t width() const { return range_.max - range_.min; }
  /// The number of outputs in a view: a power of two.
  [[nodiscard]] std::size_t view_outputs() const { return view_outputs_; }
  [[nodiscard]] std::uint64_t bytes() const { return outputs_read_ * output_bytes_; }
  [[nodiscard]] bool stopped() const { return options_.run.stop.requested(); }

 private:
  /// log2 of the distance between seeds.
  [[nodiscard]] int shift_of(SeedRule rule) const;
  /// Disjoint chains that flip each bit in turn, from the highest, which is the worst mixed.
  [[nodiscard]] std::vector<std::uint64_t> chains_of_flips() const;
  [[nodiscard]] std::size_t length_of(std::size_t index) const;
  [[nodiscard]] std::vector<Outputs> read_seeds(std::span<const std::uint64_t> seeds,
                                                bool heads_only);

  const SeededSource& start_;
  const StreamOptions& options_;
  Range range_;
  std::uint64_t output_bytes_;
  std::uint64_t output_limit_;
  std::size_t view_outputs_;
  std::size_t seeds_;
  std::atomic<std::uint64_t> outputs_read_ = 0;
};

}  // namespace rngscope::seeding
