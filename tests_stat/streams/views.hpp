#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "rngscope/core/run_options.hpp"
#include "rngscope/tests_stat/statistic.hpp"
#include "rngscope/tests_stat/streams/single_stream.hpp"

namespace rngscope::seeding {

enum class Combination { exclusive_or, difference };

/// Runs the battery on sequences made across streams. Each view gives one statistic: its worst
/// result, with a p-value corrected for all of the battery's looks.
///
/// A view that looks bad is made again from pieces of one stream. If that looks bad too, the flaw
/// is the generator's and the view is skipped.
class Views {
 public:
  /// `single` and `unrelated`, the set of unrelated seeds (maybe empty), must outlive this.
  Views(std::uint64_t width, const SingleStream& single, const StreamSet& unrelated,
        const RunOptions& run);

  /// Output k, from 0, of each stream.
  [[nodiscard]] Statistic column(const StreamSet& set, std::size_t k) const;
  /// One output of each of the first `count` streams in turn.
  [[nodiscard]] Statistic interleaved(const StreamSet& set, std::size_t count) const;
  /// Streams 0 and 1 combined output by output, then streams 2 and 3, and so on.
  [[nodiscard]] Statistic combined(const StreamSet& set, Combination combination) const;

 private:
  using Builder = std::function<Outputs(const Stretches&)>;
  using Controls = std::function<std::vector<Outputs>()>;

  [[nodiscard]] Report run(const Outputs& view) const;
  [[nodiscard]] Statistic judge(const Outputs& view, const std::string& names,
                                const Controls& controls) const;
  [[nodiscard]] Statistic across(const StreamSet& set, std::size_t count,
                                 const Builder& build) const;

  std::uint64_t width_;
  const SingleStream& single_;
  const StreamSet& unrelated_;
  RunOptions run_;
};

}  // namespace rngscope::seeding
