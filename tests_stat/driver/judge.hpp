#pragma once

#include <cstdint>
#include <vector>

#include "rngscope/tests_stat/driver/suite.hpp"

namespace rngscope {

/// The only place where anything fails. Each planned look at each check may fail with an equal
/// part of alpha, so that by Bonferroni's inequality a perfect source fails the run with
/// probability at most alpha. A look that was not planned throws std::logic_error.
class Judge {
 public:
  /// `plan` must outlive this. Throws Error unless 0 < alpha < 1.
  Judge(double alpha, const Plan& plan);

  /// A result that has failed stays failed, and keeps its worst look.
  void look(const Look& seen, std::uint64_t bytes);
  /// The last look. If there is no new input, it takes the place of the one before.
  /// It has `share` of the usual part of alpha.
  void close(const Look& seen, std::uint64_t bytes, double share = 1);

  [[nodiscard]] std::size_t count(Status status) const;
  /// Whether a check that offers this essential evidence has been judged.
  [[nodiscard]] bool has_judged(std::string_view essential) const;
  /// In the order of the plan.
  [[nodiscard]] std::vector<TestResult> results() const;

  /// A state holds the looks and not their verdicts, so they are judged anew as they are loaded.
  void fields(Archive& archive);

 private:
  struct PastLook {
    Look seen;
    std::uint64_t bytes = 0;
    void fields(Archive& archive) { archive(seen, bytes); }
  };

  void judge(const Observation& seen, std::uint64_t bytes, double log10_share);

  const Plan& plan_;
  double log10_fail_;
  double log10_suspicious_;
  std::vector<TestResult> results_;
  std::vector<bool> applies_;
  std::vector<PastLook> past_;
};

}  // namespace rngscope
