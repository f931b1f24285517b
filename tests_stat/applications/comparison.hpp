#pragma once

#include <memory>
#include <vector>

#include "rngscope/tests_stat/applications/model.hpp"

namespace rngscope {

/// Runs configurations A, B... on the same uniforms in each replication. The quantities are theirs,
/// and the difference from A of each that has a namesake there. A difference can be so skewed that
/// no null law holds, so it is shown but not judged; its two terms are.
[[nodiscard]] Model on_common_random_numbers(std::vector<Model> configurations);

/// The first `uniforms` uniforms of each substream in turn, so that replication i reads substream
/// i. Null unless the source is a generator with substreams that are plentiful and cheap to reach.
[[nodiscard]] std::unique_ptr<Source> one_substream_each(Source& source, std::size_t uniforms);

}  // namespace rngscope
