#include "rngscope/tests_stat/runner/row_run.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "rngscope/core/numbers.hpp"

namespace rngscope {
namespace {

/// FNV-1a: a test's phase depends on its name alone, so --only does not change its numbers.
std::uint64_t phase_of(std::string_view name) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char letter : name) hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001b3;
  return mix64(hash);
}

}  // namespace

RowRun::RowRun(const TestRow& row, const WordLayout& layout, Promotion promotion)
    : row_{row},
      test_{row.make(layout)},
      phase_{phase_of(row.label.test)},
      minimum_bytes_{test_->minimum_bytes()},
      is_always_reviewed_{row.always_followed || promotion == Promotion::forced},
      statistics_{test_->statistics()} {
  if (row.is_followed()) follow_up_.emplace(row, *test_, layout, promotion);
}

RowRun::Demand RowRun::demand() const {
  return {test_->satisfied() ? kMaxUInt64 : test_->rests_until(),
          follow_up_ && follow_up_->is_active()};
}

bool RowRun::wants(std::uint64_t offset, Demand demand) const {
  return demand.every_block ||
         (offset >= demand.share_from &&
          (offset < minimum_bytes_ || takes_block(row_.share, offset / kBlockBytes, phase_)));
}

bool RowRun::is_reviewed_at(std::uint64_t offset) const {
  return std::has_single_bit(offset) && offset >= minimum_bytes_ && row_.is_followed() &&
         (is_always_reviewed_ || is_thinned_at(row_.share, offset / kBlockBytes));
}

void RowRun::consume(const Block& block) {
  if (follow_up_) {
    if (is_reviewed_at(block.offset)) {
      refresh_statistics();
      follow_up_->review(block.offset, bytes_, statistics_);
    }
    follow_up_->consume(block);
  }
  if (!wants(block.offset, {demand().share_from})) return;
  test_->consume(block);
  bytes_ += block.bytes.size();
  stale_ = true;
}

void RowRun::evaluate(std::uint64_t bytes, bool input_has_ended) {
  if (bytes < minimum_bytes_) return;
  if (input_has_ended && !test_->satisfied()) {
    test_->finish();
    stale_ = true;
  }
  refresh_statistics();
  if (follow_up_) follow_up_->evaluate();
}

void RowRun::refresh_statistics() {
  if (std::exchange(stale_, false)) statistics_ = test_->statistics();
}

std::vector<Structure> RowRun::structures() const {
  std::vector<Structure> found = test_->structures();
  if (follow_up_) std::ranges::copy(follow_up_->findings().structures, std::back_inserter(found));
  return found;
}

std::vector<double> RowRun::log_p_by_bit() const {
  std::vector<double> log_p = test_->log_p_by_bit();
  if (!follow_up_) return log_p;
  const std::vector<double>& confirmed = follow_up_->findings().log_p_by_bit;
  for (std::size_t bit = 0; bit < std::min(log_p.size(), confirmed.size()); ++bit)
    log_p[bit] = std::min(log_p[bit], confirmed[bit]);
  return log_p;
}

void RowRun::fields(Archive& archive) {
  archive(*test_, bytes_);
  if (follow_up_) archive(*follow_up_);
}

}  // namespace rngscope
