#include "rngscope/tests_stat/streaming/frequent_values.hpp"

#include <bit>

namespace rngscope::streaming {
namespace {

/// Holds all that chance repeats in a round of 32-bit keys.
constexpr std::size_t kMostLeadingValues = std::size_t{1} << 17;

}  // namespace

FrequentValues::FrequentValues(const Options& options, const WordLayout& layout)
    : keys_{layout},
      // Few keys soon all repeat, and sorting them would cost more than the rest.
      round_blocks_{std::max<std::uint64_t>(
          std::min(options.round_bytes, std::uint64_t{layout.word_bytes()} << keys_.bits()) /
              kBlockBytes,
          1)},
      samples_{ValueSample{keys_.bits()}, ValueSample{keys_.bits()}} {}

void FrequentValues::consume(const Block& block) {
  for (std::uint32_t part = 0; part < keys_.parts(); ++part) {
    keys_.extract(block, part, room_);
    samples_[part].add(room_);
  }
  ++blocks_;
  words_ += block.words();
  offset_ = block.offset;
  range_ = block.range;
  if (is_search_due()) search();
  if (blocks_ < round_blocks_) return;
  of_full_rounds_ = strongest();
  of_this_round_ = {};
  ++full_rounds_;
  blocks_ = words_ = 0;
  for (ValueSample& sample : samples_) sample.clear();
}

bool FrequentValues::is_search_due() const {
  if (full_rounds_ > 0) return blocks_ == round_blocks_;
  std::uint64_t due = round_blocks_;
  while (due > blocks_) due /= 4;
  return blocks_ == due || blocks_ == 1;
}

void FrequentValues::finish() {
  if (words_ > of_this_round_.words) search();
}

void FrequentValues::search() {
  of_this_round_ = {.words = words_};
  for (std::uint32_t part = 0; part < keys_.parts(); ++part) {
    ValueSample::Commonest found = samples_[part].commonest(kMostLeadingValues / keys_.parts());
    if (found.top_count > of_this_round_.count)
      of_this_round_ = {part, found.top, found.top_count, words_};
    leads_[part] = std::move(found.keys);
  }
  searched_bytes_ = words_ * keys_.layout().word_bytes();
  searched_at_ = offset_;
}

const ValueKeys::Count& FrequentValues::strongest() const {
  const bool is_new =
      full_rounds_ == 0 || keys_.log_p(of_this_round_) < keys_.log_p(of_full_rounds_);
  return is_new ? of_this_round_ : of_full_rounds_;
}

std::vector<Statistic> FrequentValues::statistics() {
  const std::uint64_t rounds =
      std::max<std::uint64_t>(full_rounds_ + (of_this_round_.words > 0 ? 1 : 0), 1);
  const double looks = std::ldexp(static_cast<double>(rounds * keys_.parts()), keys_.bits());
  return {keys_.statistic(strongest(), looks, range_)};
}

bool FrequentValues::has_leads() const {
  // Those of an earlier doubling of the input have had their checkpoint.
  return std::bit_width(searched_at_) == std::bit_width(offset_) &&
         !(leads_[0].empty() && leads_[1].empty());
}

std::unique_ptr<StreamingTest> FrequentValues::narrowed(std::size_t /*statistic*/) {
  // A value that came twice in the sample is then expected five times, and three stand out.
  const std::uint64_t bytes = std::max<std::uint64_t>(searched_bytes_ * 5 / 2, kBlockBytes);
  return std::make_unique<WatchedValues>(keys_.layout(), leads_, bytes);
}

void FrequentValues::fields(Archive& archive) {
  archive(samples_[0], samples_[1], blocks_, words_, full_rounds_, of_full_rounds_, of_this_round_,
          leads_[0], leads_[1], searched_bytes_, searched_at_, offset_, range_);
}

}  // namespace rngscope::streaming
