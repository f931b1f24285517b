#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/core/error.hpp"
#include "rngscope/generators/inputs/reals.hpp"

namespace rngscope {

/// Holds any double and any 64-bit integer exactly.
using Number = long double;
static_assert(std::numeric_limits<Number>::digits >= 64);

/// The values of any source as it gives them, integers with their signs or reals, with a
/// look-ahead.
class WrittenNumbers {
 public:
  explicit WrittenNumbers(std::unique_ptr<Source> words) : words_{std::move(words)} {}
  explicit WrittenNumbers(std::unique_ptr<RealReader> reals) : reals_{std::move(reals)} {}

  [[nodiscard]] bool are_reals() const { return reals_ != nullptr; }
  /// Of integers, where negative ones count in two's complement.
  [[nodiscard]] Range range() const { return words_ ? words_->range() : Range::of_bits(64); }
  [[nodiscard]] std::string reading() const {
    return words_ ? words_->reading() : reals_->reading();
  }

  /// The next `count` values, or as many as there are, left unread. Valid until the next call.
  [[nodiscard]] std::span<const Number> peek(std::size_t count);
  void skip(std::size_t count) { next_ += count; }
  /// Throws the Error at which peek() fell short, if it was one.
  void require_clean_end() const;

 private:
  template <class Value, class Reader, class Convert>
  void read(Reader& reader, std::size_t count, Convert convert);

  std::unique_ptr<Source> words_;
  std::unique_ptr<RealReader> reals_;
  std::vector<Number> ahead_;
  std::size_t next_ = 0;
  bool ended_ = false;
  std::optional<Error> failure_;
};

/// Raw data of no stated format is read in words of `usual_bits`, if that is above 32. What
/// `opening` says of ranges and columns applies to data alone.
[[nodiscard]] WrittenNumbers open_written_numbers(const SourceSpec& spec, Opening opening,
                                                  int usual_bits = 32);

/// The shortest text that reads back as an integer, or as the same double.
[[nodiscard]] std::string number_text(Number value, bool is_real);

}  // namespace rngscope
