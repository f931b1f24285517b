#include "rngscope/tests_stat/runner/pipeline.hpp"

#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>

namespace rngscope {
namespace {

/// Blocks in flight: enough for the others to go on while one test sorts a large sample.
constexpr std::size_t kSlots = 128;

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
    for (int i = 1; i < tbb::this_task_arena::max_concurrency(); ++i)
      helpers.run([this] { work(); });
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
      changed_.wait(lock);
    }
  }
}

bool Pipeline::do_one_job(Lock& lock) {
  // Tests come before reading, so that a block is used while it is still in the cache.
  Lane* next = nullptr;
  for (Lane& lane : lanes_) {
    if (lane.busy || lane.queue.empty()) continue;
    if (next == nullptr || lane.queue.front()->block.offset < next->queue.front()->block.offset)
      next = &lane;
  }
  const bool all_read = bytes_ >= target_;
  const bool can_read = !all_read && !reading_ && !free_slots_.empty();
  if (next != nullptr) {
    feed(*next, lock);
    return true;
  }
  if (can_read) {
    read_block(lock);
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
      lane.queue.push_back(&slot);
      ++slot.readers;
    }
  }
  if (slot.readers == 0) free_slots_.push_back(&slot);
}

void Pipeline::feed(Lane& lane, Lock& lock) {
  Slot& slot = *lane.queue.front();
  lane.queue.pop_front();
  lane.busy = true;
  unlocked(lock, [&] { lane.run->consume(slot.block); });
  lane.busy = false;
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
