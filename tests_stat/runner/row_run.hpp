#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "rngscope/tests_stat/runner/follow_up.hpp"

namespace rngscope {

/// One row of a battery in a run: its test, which gets its share of the blocks, and its follow-up.
///
/// What it takes depends only on the blocks before, and it ignores any other that it is given. So
/// the numbers are the same however far the reader runs ahead.
class RowRun {
 public:
  /// The blocks that it wants, until its next review.
  struct Demand {
    std::uint64_t share_from = 0;  ///< Its share of those from this offset on.
    bool every_block = false;
  };

  /// `row` must outlive this.
  RowRun(const TestRow& row, const WordLayout& layout, Promotion promotion);

  [[nodiscard]] Demand demand() const;
  /// These two may be called while another thread feeds it.
  [[nodiscard]] bool wants(std::uint64_t offset, Demand demand) const;
  [[nodiscard]] bool is_reviewed_at(std::uint64_t offset) const;

  void consume(const Block& block);
  /// Brings the statistics up to date, after `bytes` of input in all.
  void evaluate(std::uint64_t bytes, bool input_has_ended);

  [[nodiscard]] const StreamingTest& test() const { return *test_; }
  /// Only their names are meaningful until the test has had its minimum of input.
  [[nodiscard]] const std::vector<Statistic>& statistics() const { return statistics_; }
  [[nodiscard]] const std::optional<FollowUp>& follow_up() const { return follow_up_; }
  /// The test's and the follow-up's together.
  [[nodiscard]] std::vector<Structure> structures() const;
  [[nodiscard]] std::vector<double> log_p_by_bit() const;

  void fields(Archive& archive);

 private:
  void refresh_statistics();

  const TestRow& row_;
  std::unique_ptr<StreamingTest> test_;
  std::uint64_t phase_;
  std::uint64_t minimum_bytes_;
  bool is_always_reviewed_;
  std::optional<FollowUp> follow_up_;
  std::uint64_t bytes_ = 0;  ///< That the test has had.
  std::vector<Statistic> statistics_;
  bool stale_ = true;
};

}  // namespace rngscope
