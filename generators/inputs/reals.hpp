#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "rngscope/generators/inputs/input_source.hpp"
#include "rngscope/generators/source_spec.hpp"

namespace rngscope {

/// Any numbers from outside, as doubles: NaN and infinities included. Bad input throws Error.
class RealReader : public InputAccount {
 public:
  RealReader() = default;
  RealReader(const RealReader&) = delete;
  RealReader& operator=(const RealReader&) = delete;
  virtual ~RealReader() = default;

  /// Writes the next values and returns how many: fewer than asked for only at the end.
  virtual std::size_t fill(std::span<double> values) = 0;
  /// The size of a value as stored: 4 for single precision. Text counts as 8.
  [[nodiscard]] virtual int value_bytes() const { return sizeof(double); }

  /// These mean the same as in Source.
  [[nodiscard]] std::string reading() const { return reading_; }
  [[nodiscard]] virtual std::vector<std::string> notes() const {
    std::vector<std::string> notes = hints_;
    notes.insert(notes.end(), notes_.begin(), notes_.end());
    return notes;
  }
  [[nodiscard]] std::vector<std::string> hints() const { return hints_; }
  [[nodiscard]] std::optional<std::uint64_t> seed() const { return seed_; }
  [[nodiscard]] virtual std::optional<std::uint64_t> values_left() const { return std::nullopt; }
};

/// Integers keep their value, and are not scaled. Throws Error as SourceSpec::open() does.
[[nodiscard]] std::unique_ptr<RealReader> open_reals(const SourceSpec& spec,
                                                     const Opening& opening = {});

}  // namespace rngscope
