#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <thread>
#include <vector>

#include "rngscope/core/stop.hpp"
#include "rngscope/tests_stat/runner/row_run.hpp"
#include "rngscope/tests_stat/runner/word_reader.hpp"

namespace rngscope {

/// Reads the input once and hands each block to the tests that take it.
///
/// Every test sees its blocks in order, on one thread at a time, so its numbers do not depend on
/// the thread count. Different tests, and the reader, run side by side. Idle workers sleep on a
/// condition variable, since spinning would take the core from a producer at the far end of a pipe.
class Pipeline {
 public:
  /// What follows the reading: nothing; fresh statistics; or those after StreamingTest::finish().
  enum class Then { pause, evaluate, finish };

  Pipeline(WordReader& reader, std::span<const TestRow> rows,
           Promotion promotion = Promotion::on_evidence);

  /// Feeds the tests, on the threads of the current arena, until `bytes` have been read in all.
  /// If the input ends or `pause` is requested first, it stops there, and does not go on to `then`.
  void advance_to(std::uint64_t bytes, Then then, const Stop& pause = {});
  /// The latest advance ran out of input.
  [[nodiscard]] bool ran_out() const { return ran_out_; }
  void fields(Archive& archive);

  [[nodiscard]] const StreamingTest& test(std::size_t row) const { return run(row).test(); }
  [[nodiscard]] const RowRun& run(std::size_t row) const { return *lanes_[row].run; }
  /// Only their names are meaningful until the test has had its minimum of input.
  [[nodiscard]] const std::vector<Statistic>& statistics(std::size_t row) const {
    return run(row).statistics();
  }

 private:
  struct Slot {
    std::unique_ptr<BlockBuffer> buffer;
    Block block;
    std::size_t readers = 0;
    std::thread::id read_by;
  };
  struct Lane {
    std::unique_ptr<RowRun> run;
    std::deque<Slot*> queue;
    /// As the run last gave it. The reader must not ask a run that another thread is feeding.
    RowRun::Demand demand;
    /// Until the block at this offset has been fed, any later block may be wanted.
    std::optional<std::uint64_t> review_due;
    bool busy = false;
    bool stale = true;  ///< It has taken a block since its statistics were computed.
  };
  using Lock = std::unique_lock<std::mutex>;

  void work();
  [[nodiscard]] static bool is_mine(const Lane& lane);
  /// The lane to feed: first with a block that this thread read, which is in its cache; then with
  /// the oldest. Null if none can be fed.
  [[nodiscard]] Lane* next_lane() const;
  bool do_one_job(Lock& lock);
  void read_block(Lock& lock);
  void feed(Lane& lane, Lock& lock);
  void evaluate(Lane& lane, Lock& lock);

  WordReader& reader_;
  std::vector<Lane> lanes_;
  std::vector<Slot> slots_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Slot*> free_slots_;
  std::vector<Lane*> ready_;  ///< Those that have a block queued, and are not busy.
  std::uint64_t target_ = 0;
  Then then_ = Then::pause;
  Stop pause_;
  std::uint64_t bytes_ = 0;
  std::size_t workers_ = 1;
  int sleepers_ = 0;
  int running_jobs_ = 0;
  bool reading_ = false;
  bool ran_out_ = false;
  std::exception_ptr error_;
};

}  // namespace rngscope
