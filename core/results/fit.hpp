#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace rngscope {

/// The values above `low` and up to `high`, as shares of all values.
struct FitBin {
  double low = 0;
  double high = 0;
  double observed = 0;
  double expected = 0;
};

/// A figure of the sample beside that of the law. Either is absent if it is not finite.
struct FitMoment {
  std::optional<double> observed;
  std::optional<double> expected;
};

/// A sampler's output beside the law that it claims. The verdicts are in Report::results.
struct Fit {
  std::string law;
  std::uint64_t count = 0;     ///< Values read, all of them checked for being possible.
  std::uint64_t analysed = 0;  ///< Possible values that went through the other tests.
  std::uint64_t impossible = 0;
  FitMoment mean;
  FitMoment variance;
  std::string rounding;  ///< What was allowed for: "single precision", "6 decimal places".
  /// log2 of the number of equally likely values that would tie as often, or of their grid.
  std::optional<double> resolution_bits;
  bool resolution_is_lower_bound = false;  ///< There were too few ties to measure it.
  std::vector<FitBin> histogram;

  std::string unit;  ///< What the counts count, if not numbers: "row", "token".
  /// Of rows or tokens: how many of the first `compared_for_duplicates` equal an earlier one, the
  /// bits of as many equally likely ones as would give that, and the bits that the law has.
  std::optional<std::uint64_t> duplicates;
  std::optional<std::uint64_t> compared_for_duplicates;
  std::optional<double> implied_bits;
  std::optional<double> law_bits;
  /// The size of the sample that stood for the law, which `law` then names.
  std::optional<std::uint64_t> reference_count;
  std::vector<std::string> causes;  ///< Classic mistakes that the failures look like.
};

}  // namespace rngscope
