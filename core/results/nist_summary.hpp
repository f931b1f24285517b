#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace rngscope {

/// One line of the final analysis of NIST SP 800-22, read as NIST reads it: at the 1% level.
struct NistLine {
  std::string test;
  std::string statistic;
  std::array<std::uint64_t, 10> deciles{};  ///< The p-values in [0, 0.1), [0.1, 0.2)...
  std::uint64_t sequences = 0;              ///< Those to which the test applied.
  std::uint64_t passed = 0;                 ///< Those with p >= 0.01.
  std::optional<double> p;                  ///< If the run has one sequence.
  std::optional<double> uniformity_p;       ///< From 10 sequences on.
  bool proportion_ok = true;                ///< Of one sequence: whether it passed.
  bool uniformity_ok = true;
};

struct NistSummary {
  std::uint64_t sequences = 0;
  std::uint64_t sequence_bits = 0;
  std::vector<NistLine> lines;  ///< One for each of the report's results, in their order.
};

}  // namespace rngscope
