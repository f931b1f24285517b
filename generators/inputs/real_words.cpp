#include "rngscope/generators/inputs/real_words.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/inputs/resolution.hpp"
#include "rngscope/generators/partial_read.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kBlockValues = 16384;
constexpr double kLargestExact = 0x1p53;

bool is_unit(double x) { return x >= 0 && x <= 1; }
bool is_whole(double x) { return x >= 0 && x <= kLargestExact && x == std::floor(x); }

class RealWords final : public InputSource {
 public:
  RealWords(std::unique_ptr<RealReader> reals, std::string name,
            const std::optional<Range>& declared)
      : reals_{std::move(reals)}, name_{std::move(name)} {
    refill();
    reading_ = reals_->reading();
    whole_ = std::ranges::all_of(block_, is_whole);
    if (whole_) {
      const auto largest =
          static_cast<std::uint64_t>(block_.empty() ? 0 : std::ranges::max(block_));
      const int bits = usual_word_bits(static_cast<int>(std::bit_width(largest)), block_.size());
      if (!block_.empty()) reading_ += fmt::format(" that hold {}-bit integers", bits);
      set_range(declared, Range::of_bits(bits));
      return;
    }
    if (const auto stray = std::ranges::find_if_not(block_, is_unit); stray != block_.end()) {
      refuse_value(static_cast<std::size_t>(stray - block_.begin()));
    }
    grid_ = find_resolution(block_, reals_->value_bytes());
    const Range found{0, grid_.max};
    const Range range = declared.value_or(found);
    if (const std::uint64_t max = range.max - range.min; max != grid_.max) {
      if (static_cast<double>(max) >= kLargestExact)
        refuse("{}: a real in [0, 1] carries at most 53 bits; lower --bits", name_);
      grid_ = {static_cast<double>(max + 1), 0, max, grid_.round_to_float, "scaled"};
    }
    reading_ += ": reals in [0, 1], " + grid_.description;
    set_range(range, found);
  }

  [[nodiscard]] std::vector<std::string> notes() const override {
    std::vector<std::string> notes = InputSource::notes();
    for (std::string& note : reals_->notes()) notes.push_back(std::move(note));
    if (ones_ > 0) {
      notes.push_back(
          fmt::format("{} of the values round to exactly 1; they were counted as 0.", ones_));
    }
    return notes;
  }

  std::size_t fill(std::span<std::uint64_t> values) override {
    std::size_t filled = 0;
    try {
      for (; filled < values.size() && (next_ < block_.size() || refill()); ++filled, ++next_) {
        values[filled] = whole_ ? whole_word(next_) : unit_word(next_);
      }
    } catch (const Error& error) {
      throw PartialRead{error, filled};
    }
    watch(values.first(filled));
    return filled;
  }

 private:
  bool refill() {
    if (failure_) std::rethrow_exception(failure_);
    position_ += block_.size();
    next_ = 0;
    block_.resize(kBlockValues);
    try {
      block_.resize(reals_->fill(block_));
    } catch (const PartialRead& error) {
      if (error.filled == 0) throw;
      block_.resize(error.filled);
      failure_ = std::current_exception();
    }
    return !block_.empty();
  }

  [[nodiscard]] std::uint64_t whole_word(std::size_t index) const {
    if (!is_whole(block_[index])) refuse_value(index);
    const auto word = static_cast<std::uint64_t>(block_[index]);
    if (word < range_.min || word > range_.max) refuse_value(index);
    return word;
  }

  std::uint64_t unit_word(std::size_t index) {
    if (!is_unit(block_[index])) refuse_value(index);
    const double x = grid_.round_to_float ? static_cast<float>(block_[index]) : block_[index];
    const auto word =
        static_cast<std::uint64_t>(static_cast<std::int64_t>(x * grid_.scale + grid_.offset));
    if (word <= grid_.max) return range_.min + word;
    // Rounding gives 0 and 1 half a cell each, and (0, 1] has no 0: either way this is uniform.
    ++ones_;
    return range_.min;
  }

  [[noreturn]] void refuse_value(std::size_t index) const {
    refuse("{}: value number {} is {}, {}", name_, position_ + index + 1, block_[index],
           whole_
               ? fmt::format("not an integer in {}..{}; give the true range with --bits or --range",
                             range_.min, range_.max)
               : "outside [0, 1]; check the format and byte order, or for variates of another law "
                 "use `rngscope fit`");
  }

  std::unique_ptr<RealReader> reals_;
  std::string name_;
  bool whole_ = false;
  Resolution grid_;
  std::vector<double> block_;
  std::exception_ptr failure_;  ///< Due once the values before it have been given.
  std::size_t next_ = 0;
  std::uint64_t position_ = 0;
  std::uint64_t ones_ = 0;
};

}  // namespace

std::unique_ptr<InputSource> reals_as_words(std::unique_ptr<RealReader> reals, std::string name,
                                            const std::optional<Range>& declared) {
  return std::make_unique<RealWords>(std::move(reals), std::move(name), declared);
}

}  // namespace rngscope
