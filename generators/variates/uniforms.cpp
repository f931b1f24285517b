#include "rngscope/generators/variates/uniforms.hpp"

#include <algorithm>
#include <bit>

#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

constexpr std::uint64_t kFewestValues = std::uint64_t{1} << 30;
constexpr int kMantissaBits = 52;

/// x + 1/2 for x < 2^52, in a form that vectorises on every x86-64.
double midpoint(std::uint64_t x) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(0x1p52) | x) - (0x1p52 - 0.5);
}

}  // namespace

void throw_stuck(std::string_view sampler, std::uint64_t attempts) {
  throw StuckSampler{fmt::format("{} gave no value in {} attempts: its uniforms are not random",
                                 sampler, attempts)};
}

Uniforms::Uniforms(Source& source, std::uint64_t limit)
    : buffer_(kBlock), source_{&source}, remaining_{limit}, range_{source.range()} {
  if (range_.max <= range_.min) {
    refuse("a source of uniforms needs at least two possible values, not {} to {}", range_.min,
           range_.max);
  }
  const std::uint64_t width = range_.max - range_.min;
  std::uint64_t largest = width;
  while (largest < kFewestValues - 1) {
    largest = largest * (width + 1) + width;
    ++words_per_uniform_;
  }
  dropped_bits_ = std::max(0, static_cast<int>(std::bit_width(largest)) - kMantissaBits);
  cells_ = (largest >> dropped_bits_) + 1;
  words_.resize(kBlock * words_per_uniform_);
}

void Uniforms::refill() {
  if (remaining_ == 0) throw EndOfUniforms{};
  const std::size_t digits = words_per_uniform_;
  const std::size_t wanted = std::min<std::uint64_t>(kBlock, remaining_);
  const std::size_t count = source_->fill(std::span{words_}.first(wanted * digits)) / digits;
  remaining_ = count < wanted ? 0 : remaining_ - count;
  if (count == 0) throw EndOfUniforms{};

  std::uint64_t origin = range_.min;
  if (digits > 1) {
    const std::uint64_t base = range_.max - range_.min + 1;
    for (std::size_t i = 0; i < count; ++i) {
      std::uint64_t joined = 0;
      for (std::size_t j = 0; j < digits; ++j) {
        joined = joined * base + (words_[i * digits + j] - origin);
      }
      words_[i] = joined;
    }
    origin = 0;
  }
  const double width = spacing();
  const int dropped = dropped_bits_;
  for (std::size_t i = 0; i < count; ++i) {
    const double u = midpoint((words_[i] - origin) >> dropped) * width;
    buffer_[i] = u < kHighest ? u : kHighest;
  }
  next_ = buffer_.data();
  end_ = next_ + count;
  buffered_ += count;
}

std::uint64_t Uniforms::next_cell() {
  const double u = next();
  if (source_ == nullptr) return static_cast<std::uint64_t>(u * static_cast<double>(cells_));
  const std::uint64_t word = words_[next_ - 1 - buffer_.data()];
  return (words_per_uniform_ > 1 ? word : word - range_.min) >> dropped_bits_;
}

std::span<const double> Uniforms::take(std::size_t most) {
  if (next_ == end_) refill();
  const std::span<const double> taken{next_, std::min<std::size_t>(most, end_ - next_)};
  next_ += taken.size();
  return taken;
}

void Uniforms::fill(std::span<double> values) {
  while (!values.empty()) {
    const auto taken = take(values.size());
    std::copy(taken.begin(), taken.end(), values.begin());
    values = values.subspan(taken.size());
  }
}

void Uniforms::reset(std::span<const double> values) {
  buffered_ = used() + values.size();
  source_ = nullptr;
  remaining_ = 0;
  buffer_.resize(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    buffer_[i] = values[i] > 0 ? std::min(values[i], kHighest) : kLowest;
  }
  next_ = buffer_.data();
  end_ = next_ + buffer_.size();
}

}  // namespace rngscope
