#pragma once

#include <cstdint>

namespace rngscope {

/// The part of a long input that a test is given while it shows nothing. All are powers of two.
struct Share {
  std::uint64_t one_in = 1;
  std::uint64_t together = 1;  ///< Its blocks come in runs of so many, for lags beyond a block.
  /// From 2 to 4 GiB, a share that is not the whole input is thinner by this factor. `standard`
  /// ends there, so what those blocks only hint at could no longer be followed up.
  std::uint64_t late_thinning = 8;
  /// If not 0, it takes the place of `one_in` in the first 8 MiB: for a test whose work a search
  /// takes over once there is enough input to confirm its leads.
  std::uint64_t early_one_in = 0;
};

/// Whether a test with this share gets block `index`. Early blocks go to more tests, so that a
/// short input is used fully; `phase` staggers the tests over the blocks.
[[nodiscard]] bool takes_block(Share share, std::uint64_t index, std::uint64_t phase);

/// Whether it misses any block of the doubling of the input that starts at block `index`.
[[nodiscard]] bool is_thinned_at(Share share, std::uint64_t index);

}  // namespace rngscope
