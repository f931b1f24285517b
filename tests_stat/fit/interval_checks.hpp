#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/core/archive.hpp"
#include "rngscope/generators/variates/laws.hpp"
#include "rngscope/tests_stat/fit/engine_bias.hpp"
#include "rngscope/tests_stat/fit/findings.hpp"

namespace rngscope {

/// Tests for uniform integers, in exact arithmetic on their offsets from the minimum.
///
/// Frequencies:  of every value, if there are at most 2^20.
/// Residues:     modulo small numbers, alone and crossed with the position in the range.
/// Bits:         the frequency of each, given the range.
/// Engine bias:  see EngineBias.
class IntervalChecks {
 public:
  explicit IntervalChecks(IntegerInterval interval);

  /// Takes offsets of at most the interval's width.
  void add(std::span<const std::uint64_t> offsets);
  void report(FitFindings& findings) const;
  void fields(Archive& archive) { archive(count_, values_, residues_, crossed_, bytes_, engines_); }

 private:
  /// How many offsets from 0 to `end` - 1 have this residue.
  [[nodiscard]] static double with_residue(UInt128 end, std::uint64_t residue,
                                           std::uint64_t modulus);
  void report_residues(FitFindings& findings) const;
  [[nodiscard]] Statistic bit_statistic() const;

  IntegerInterval interval_;
  UInt128 size_;
  int position_shift_;
  std::uint64_t count_ = 0;
  std::vector<std::uint64_t> values_;
  std::vector<std::uint64_t> residues_;
  std::vector<std::uint64_t> crossed_;
  std::array<std::array<std::uint64_t, 256>, 8> bytes_{};
  EngineBias engines_;
};

}  // namespace rngscope
