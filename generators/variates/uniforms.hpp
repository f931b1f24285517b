#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "rngscope/core/error.hpp"
#include "rngscope/generators/source.hpp"

namespace rngscope {

/// The source has ended or was stopped, the limit was reached, or the point has no more
/// coordinates.
class EndOfUniforms : public Error {
 public:
  EndOfUniforms() : Error{"the source of uniforms has ended"} {}
};

/// A sampler's loop ran for longer than true uniforms allow, as it does on a constant source.
class StuckSampler : public Error {
 public:
  using Error::Error;
};

/// Throws StuckSampler for a loop of `sampler` that gave up after `attempts` turns.
[[noreturn]] void throw_stuck(std::string_view sampler, std::uint64_t attempts);

/// The limit of rejection loops that accept often enough for true uniforms never to reach it.
inline constexpr std::uint64_t kMaxRejections = 10'000;

/// A buffered reader of uniforms strictly inside (0, 1), which every sampler and model draws from.
///
/// A value x of a source with m possible values gives (x - min + 1/2) / m, cut to 52 bits. If m is
/// below 2^30, successive values are joined as digits in base m until there are that many.
class Uniforms {
 public:
  /// Reads ahead by up to kBlock uniforms, and gives at most `limit`. `source` must outlive this.
  explicit Uniforms(Source& source, std::uint64_t limit = ~std::uint64_t{0});
  /// Gives exactly these values, such as the coordinates of one point. See reset().
  explicit Uniforms(std::span<const double> values = {}) { reset(values); }
  Uniforms(const Uniforms&) = delete;
  Uniforms& operator=(const Uniforms&) = delete;

  static constexpr std::size_t kBlock = 1024;
  /// Where reset() moves a 0 and a 1.
  static constexpr double kLowest = 0x1p-53;
  static constexpr double kHighest = 1 - 0x1p-53;

  /// Throws EndOfUniforms if there is none.
  double next() {
    if (next_ == end_) [[unlikely]] {
      refill();
    }
    return *next_++;
  }
  double operator()() { return next(); }

  /// The next uniform as the integer behind it, from 0 to cells() - 1.
  std::uint64_t next_cell();
  [[nodiscard]] std::uint64_t cells() const { return cells_; }

  /// Between 1 and `most` uniforms without a copy, valid until the next call. Needs most > 0.
  std::span<const double> take(std::size_t most);
  void fill(std::span<double> values);

  /// From now on gives a copy of `values`, with any 0 or 1 moved just inside the interval.
  /// used() keeps counting. Does not allocate when the size repeats.
  void reset(std::span<const double> values);

  /// How many uniforms were handed out.
  [[nodiscard]] std::uint64_t used() const {
    return buffered_ - static_cast<std::uint64_t>(end_ - next_);
  }
  /// The bits of the source behind each uniform.
  [[nodiscard]] int bits_per_uniform() const { return words_per_uniform_ * range_.bits(); }
  /// The distance between neighbouring possible uniforms.
  [[nodiscard]] double spacing() const { return 1 / static_cast<double>(cells_); }

  /// For a saved run: passes what has been read ahead to `archive`, which may replace it.
  template <class Archiver>
  void fields(Archiver& archive) {
    auto unused = static_cast<std::size_t>(end_ - next_);
    std::size_t filled = unused == 0 ? 0 : static_cast<std::size_t>(end_ - buffer_.data());
    archive(buffer_, words_, buffered_, unused, filled);
    end_ = buffer_.data() + filled;
    next_ = end_ - unused;
  }

 private:
  void refill();

  const double* next_ = nullptr;
  const double* end_ = nullptr;
  std::vector<double> buffer_;
  std::uint64_t buffered_ = 0;

  Source* source_ = nullptr;
  std::uint64_t remaining_ = 0;
  std::vector<std::uint64_t> words_;
  Range range_ = Range::of_bits(64);
  int words_per_uniform_ = 1;
  int dropped_bits_ = 0;
  std::uint64_t cells_ = std::uint64_t{1} << 52;
};

}  // namespace rngscope
