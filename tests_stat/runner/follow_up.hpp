#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "rngscope/tests_stat/runner/test_row.hpp"

namespace rngscope {

/// When a test gets a follow-up.
enum class Promotion {
  on_evidence,
  forced,  ///< At every checkpoint, so that `calibrate` sees the p-values of follow-ups.
};

/// Gives more input to a test that leans. It owns the split between learning and confirming:
///
/// 1. At a checkpoint, the statistic of the test that leans most becomes the lead. The test is
///    narrowed to what leans in it, if it can be, and else copied.
/// 2. Screening gives the lead every block, and drops it as soon as it fades. Nothing is judged.
/// 3. Confirming gives a lead that held up every block again, with its counts cleared. It ends at
///    the next checkpoint, or after an amount that was fixed at its start, and is then judged.
///
/// What is confirmed, and on how much data, is thus settled before that data is read. Given the
/// past, the p-value has the test's own null law, and a checkpoint has at most one of them.
class FollowUp {
 public:
  static constexpr const char* kStatistic = "follow-up";

  /// What a confirmation has shown besides its statistic.
  struct Findings {
    double log_p = 0;
    std::vector<Structure> structures;
    std::vector<double> log_p_by_bit;
    void fields(Archive& archive) { archive(log_p, structures, log_p_by_bit); }
  };

  /// `row` and `scout`, which is the row's test on its share, must outlive this.
  FollowUp(const TestRow& row, StreamingTest& scout, const WordLayout& layout, Promotion promotion)
      : row_{row}, scout_{scout}, layout_{layout}, forced_{promotion == Promotion::forced} {}

  /// At the checkpoint after `offset` bytes, of which the scout has had `scouted` and made `seen`.
  void review(std::uint64_t offset, std::uint64_t scouted, std::span<const Statistic> seen);
  [[nodiscard]] bool is_active() const;
  /// Takes the next block, if it is active.
  void consume(const Block& block);

  /// Brings statistic() and findings() up to date.
  void evaluate();
  /// Of the confirmation since the last checkpoint; without tails if there is none.
  [[nodiscard]] const Statistic& statistic() const { return statistic_; }
  /// Whether the report has a result for it.
  [[nodiscard]] bool is_shown() const { return forced_ || has_confirmed_ || statistic_.tails; }
  /// Of the strongest confirmation so far.
  [[nodiscard]] const Findings& findings() const {
    return latest_.log_p < strongest_.log_p ? latest_ : strongest_;
  }

  /// After the scout's.
  void fields(Archive& archive);

 private:
  enum class Stage { idle, screening, confirming };

  [[nodiscard]] static Statistic none() {
    return {.name = kStatistic, .detail = "too little input to follow a lead"};
  }
  void end_confirmation();
  void choose_lead(std::uint64_t offset, std::uint64_t scouted, std::span<const Statistic> seen);
  void screen();
  void start(Stage stage, StreamingTest& from, std::uint64_t bytes);
  void drop();

  const TestRow& row_;
  StreamingTest& scout_;
  WordLayout layout_;
  bool forced_;

  Stage stage_ = Stage::idle;
  std::unique_ptr<StreamingTest> lead_;
  std::size_t leaning_ = 0;    ///< Which of its statistics.
  bool leans_low_ = false;     ///< To the lower tail.
  std::uint64_t bytes_ = 0;    ///< That the lead has had.
  std::uint64_t planned_ = 0;  ///< Until it is next screened, or its confirmation ends.
  std::size_t screenings_ = 0;
  std::uint64_t scouted_before_ = 0;  ///< When the last lead was chosen.
  bool has_confirmed_ = false;
  Findings strongest_;

  Statistic statistic_ = none();
  Findings latest_;
  std::uint64_t evaluated_bytes_ = 0;
};

}  // namespace rngscope
