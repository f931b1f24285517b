#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "rngscope/core/stop.hpp"
#include "rngscope/tests_stat/runner/test_row.hpp"
#include "rngscope/tests_stat/runner/word_reader.hpp"

namespace rngscope {

/// Whether a test with this share gets block `index`. Early blocks go to more tests, so that a
/// short input is used fully; `phase` staggers the tests over the blocks.
[[nodiscard]] bool takes_block(Share share, std::uint64_t index, std::uint64_t phase);

/// Reads the input once and hands each block to the tests that take it.
///
/// Every test sees its blocks in order, on one thread at a time, so its numbers do not depend on
/// the thread count. Different tests, and the reader, run side by side. Idle workers sleep on a
/// condition variable, since spinning would take the core from a producer at the far end of a pipe.
class Pipeline {
 public:
  /// What follows the reading: nothing; fresh statistics; or those after StreamingTest::finish().
  enum class Then { pause, evaluate, finish };

  Pipeline(WordReader& reader, std::span<const TestRow> rows);

  /// Feeds the tests, on the threads of the current arena, until `bytes` have been read in all.
  /// If the input ends or `pause` is requested first, it stops there, and does not go on to `then`.
  void advance_to(std::uint64_t bytes, Then then, const Stop& pause = {});
  /// The latest advance ran out of input.
  [[nodiscard]] bool ran_out() const { return ran_out_; }
  void fields(Archive& archive);

  [[nodiscard]] const StreamingTest& test(std::size_t row) const { return *lanes_[row].test; }
  /// Only their names are meaningful until the test has had its minimum of input.
  [[nodiscard]] const std::vector<Statistic>& statistics(std::size_t row) const {
    return lanes_[row].statistics;
  }

 private:
  struct Slot {
    std::unique_ptr<BlockBuffer> buffer;
    Block block;
    std::uint64_t index = 0;
    std::size_t readers = 0;
  };
  struct Lane {
    std::unique_ptr<StreamingTest> test;
    Share share;
    std::uint64_t phase = 0;
    std::uint64_t minimum_bytes = 0;
    std::deque<Slot*> queue;
    std::vector<Statistic> statistics;
    bool busy = false;
    bool satisfied = false;
    bool stale = true;  ///< It has taken a block since its statistics were computed.
  };
  using Lock = std::unique_lock<std::mutex>;

  void work();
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
  std::uint64_t target_ = 0;
  Then then_ = Then::pause;
  Stop pause_;
  std::uint64_t bytes_ = 0;
  int running_jobs_ = 0;
  bool reading_ = false;
  bool ran_out_ = false;
  std::exception_ptr error_;
};

}  // namespace rngscope
