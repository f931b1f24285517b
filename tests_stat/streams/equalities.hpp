#pragma once

#include <optional>

#include "rngscope/tests_stat/statistic.hpp"
#include "rngscope/tests_stat/streams/sampling.hpp"

/// Streams that must be equal, and streams that must not.
namespace rngscope::seeding {

/// The same seed twice.
[[nodiscard]] Statistic repeatability(Sampling& sampling);

/// Two seeds give the same stream by chance with probability at most 1 / states. A change of seed
/// that seems to make no difference is tried again on fresh seeds, and only those are counted.
///
/// The changes here flip each bit.
[[nodiscard]] Statistic dead_bits(Sampling& sampling, double states);
/// The changes here add a common modulus, or change the sign.
[[nodiscard]] Statistic seed_aliases(Sampling& sampling, double states);
/// Seed 0, which many generators leave stuck. Others replace it by 1, which passes, with the detail
/// kZeroIsOne.
[[nodiscard]] Statistic zero_seed(Sampling& sampling);
inline constexpr std::string_view kZeroIsOne = "seeds 0 and 1 give the same stream, by design";

/// Short jumps against stepping. Absent if the generator makes none.
[[nodiscard]] std::optional<Statistic> short_jumps(Sampling& sampling);
/// Jumps too long to step through: two must make one of twice the length, and a jump must commute
/// with a step. Absent if the generator makes none.
[[nodiscard]] std::optional<Statistic> long_jumps(Sampling& sampling);

/// The exponents of the fixed jumps that generators offer without any shorter one.
inline constexpr unsigned kUsualJumps[] = {64, 96, 127, 128, 192, 256};

}  // namespace rngscope::seeding
