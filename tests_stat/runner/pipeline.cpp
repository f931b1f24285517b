#include "rngscope/tests_stat/runner/pipeline.hpp"

#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <utility>

namespace rngscope {
namespace {

/// Blocks in flight: enough for the others to go on while one test sorts a large sample.
constexpr std::size_t kSlots = 128;
/// Blocks for each worker that may be read ahead of their tests, and still be in its cache.
constexpr std::size_t kReadAhead = 2;

/// Runs a job with the lock released, and takes the lock back even if the job throws.
template <class Job>
void unlocked(std::unique_lock<std::mutex>& lock, Job job) {
  struct Relock {
    std::unique_lock<std::mutex>& held;
    ~Relock() { held.lock(); }
  };
  lock.unlock();
  const Relock relock{lock};
  job();
}

}  // namespace

Pipeline::Pipeline(WordReader& reader, std::span<const TestRow> rows, Promotion promotion)
    : reader_{reader}, lanes_(rows.size()), slots_(kSlots) {
  for (std::size_t i = 0; i < rows.size(); ++i)
    lanes_[i].run = std::make_unique<RowRun>(rows[i], reader.layout(), promotion);
  free_slots_.reserve(kSlots);
  for (Slot& slot : slots_) free_slots_.push_back(&slot);
}

void Pipeline::advance_to(std::uint64_t bytes, Then then, const Stop& pause) {
  Lock lock{mutex_};
  bytes_ = reader_.bytes_read();
  target_ = bytes;
  then_ = then;
  pause_ = pause;
  ran_out_ = false;
  workers_ = static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
  for (Lane& lane : lanes_) {
    lane.stale |= then == Then::finish;
    lane.demand = lane.run->demand();
  }
  unlocked(lock, [this] {
    tbb::task_group helpers;
    {
      // ThreadSanitizer cannot see oneTBB hand the group over, but it sees this.
      const Lock publishing{mutex_};
    }
    for (std::size_t i = 1; i < workers_; ++i) helpers.run([this] { work(); });
    helpers.run_and_wait([this] { work(); });
  });
  if (error_) std::rethrow_exception(error_);
}

void Pipeline::fields(Archive& archive) {
  for (Lane& lane : lanes_) archive(*lane.run);
}

void Pipeline::work() {
  Lock lock{mutex_};
  while (!error_) {
    bool worked = true;
    ++running_jobs_;
    try {
      worked = do_one_job(lock);
    } catch (...) {
      error_ = std::current_exception();
    }
    --running_jobs_;
    if (worked) {
      changed_.notify_all();
    } else if (running_jobs_ == 0) {
      return;
    } else {
      ++sleepers_;
      changed_.wait(lock);
      --sleepers_;
    }
  }
}

bool Pipeline::is_mine(const Lane& lane) {
  return lane.queue.front()->read_by == std::this_thread::get_id();
}

Pipeline::Lane* Pipeline::next_lane() const {
  const auto next = std::ranges::min_element(ready_, {}, [](const Lane* lane) {
    return std::pair{!is_mine(*lane), lane->queue.front()->block.offset};
  });
  return next == ready_.end() ? nullptr : *next;
}

bool Pipeline::do_one_job(Lock& lock) {
  Lane* next = next_lane();
  const bool all_read = bytes_ >= target_;
  const bool can_read = !all_read && !reading_ && !free_slots_.empty();
  // Only one worker can read at a time, so reading must not wait until all have run out of tests.
  // A recent block is left to the worker that read it, or to one that is being woken.
  const auto can_leave = [this](const Lane& lane) {
    return (!is_mine(lane) || sleepers_ > 0) &&
           bytes_ - lane.queue.front()->block.offset < kReadAhead * workers_ * kBlockBytes;
  };
  if (can_read && (next == nullptr || can_leave(*next))) {
    read_block(lock);
    return true;
  }
  if (next != nullptr) {
    feed(*next, lock);
    return true;
  }
  if (!all_read || then_ == Then::pause) return false;
  const auto due =
      std::ranges::find_if(lanes_, [](const Lane& lane) { return lane.stale && !lane.busy; });
  if (due == lanes_.end()) return false;
  evaluate(*due, lock);
  return true;
}

void Pipeline::read_block(Lock& lock) {
  Slot& slot = *free_slots_.back();
  free_slots_.pop_back();
  const std::uint64_t offset = bytes_;
  const std::size_t wanted = std::min<std::uint64_t>(kBlockBytes, target_ - offset);
  reading_ = true;
  slot.read_by = std::this_thread::get_id();
  unlocked(lock, [&] {
    if (!slot.buffer) slot.buffer = std::make_unique_for_overwrite<BlockBuffer>();
    slot.block = reader_.read(*slot.buffer, wanted);
  });
  reading_ = false;
  bytes_ += slot.block.bytes.size();
  ran_out_ = slot.block.bytes.size() < wanted;
  if (bytes_ < target_ && (ran_out_ || pause_.requested())) {
    target_ = bytes_;
    then_ = Then::pause;
  }

  const bool is_empty = slot.block.bytes.empty() && slot.block.loose_values.empty();
  for (Lane& lane : lanes_) {
    if (is_empty) break;
    if (lane.run->is_reviewed_at(offset)) lane.review_due = offset;
    if (lane.review_due || lane.run->wants(offset, lane.demand)) {
      if (lane.queue.empty() && !lane.busy) ready_.push_back(&lane);
      lane.queue.push_back(&slot);
      ++slot.readers;
    }
  }
  if (slot.readers == 0) free_slots_.push_back(&slot);
}

void Pipeline::feed(Lane& lane, Lock& lock) {
  Slot& slot = *lane.queue.front();
  lane.queue.pop_front();
  std::erase(ready_, &lane);
  lane.busy = true;
  unlocked(lock, [&] { lane.run->consume(slot.block); });
  lane.busy = false;
  if (!lane.queue.empty()) ready_.push_back(&lane);
  lane.stale = true;
  lane.demand = lane.run->demand();
  if (lane.review_due == slot.block.offset) lane.review_due.reset();
  if (--slot.readers == 0) free_slots_.push_back(&slot);
}

void Pipeline::evaluate(Lane& lane, Lock& lock) {
  const std::uint64_t bytes = bytes_;
  const bool last = then_ == Then::finish;
  lane.busy = true;
  unlocked(lock, [&] { lane.run->evaluate(bytes, last); });
  lane.busy = false;
  lane.stale = false;
}

}  // namespace rngscope
