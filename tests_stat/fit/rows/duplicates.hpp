#pragma once

#include <cstdint>
#include <vector>

#include "rngscope/tests_stat/fit/rows/row_checks.hpp"

namespace rngscope::rows {

/// Two independent hashes of a draw. Together they leave no chance of taking two draws for one.
struct RowHash {
  std::uint64_t key = 0;
  std::uint64_t check = 0;
};

/// Draws that equal an earlier one, among 2^bits equally likely ones.
///
/// Null law: a sum of independent indicators (Vatutin and Mikhailov, 1982), so the upper tail of
/// the Poisson law with its mean is a bound. Too few duplicates are not judged, since identifiers
/// are often made unique on purpose.
class Duplicates {
 public:
  /// Only so many are compared, which shows a seed or state of up to about 40 bits.
  static constexpr std::size_t kMostKept = std::size_t{1} << 22;

  explicit Duplicates(double bits) : bits_{bits} {}

  [[nodiscard]] bool wants_more() const { return keys_.size() < kMostKept && bits_ >= kFewestBits; }
  void add(RowHash hash) {
    keys_.push_back(hash.key);
    checks_.push_back(hash.check);
  }
  void report(std::string_view units, FitFindings& findings);
  /// After report().
  void describe(Report& report) const;
  void fields(Archive& archive) { archive(keys_, checks_); }

 private:
  /// Below this every draw is soon a duplicate, and counts tell more.
  static constexpr double kFewestBits = 16;

  [[nodiscard]] std::uint64_t count() const;
  [[nodiscard]] double implied_bits() const;

  double bits_;
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint64_t> checks_;
  std::uint64_t found_ = 0;
};

}  // namespace rngscope::rows
