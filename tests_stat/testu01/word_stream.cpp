#include "rngscope/tests_stat/testu01/word_stream.hpp"

#include <algorithm>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/tests_stat/testu01/narrowing.hpp"

namespace rngscope::testu01 {
namespace {

constexpr std::size_t kBlockWords = 16384;
/// The tests look at the 30 leading bits of u.
constexpr int kBitsTested = 30;
/// From here on, any range fills the 2^30 cells evenly enough.
constexpr int kAmpleBits = 40;

}  // namespace

WordStream::WordStream(Source& source, const BatteryOptions& options)
    : source_{source}, options_{options}, range_{source.range()}, is_wide_{range_.bits() > 32} {
  if (range_.bits() < (fills_its_bits(range_) ? kBitsTested : kAmpleBits)) {
    const bool tests_long_runs =
        options.battery == Battery::crush || options.battery == Battery::bigcrush;
    packer_.emplace(source,
                    tests_long_runs ? BitPacker::NearlyFull::cut : BitPacker::NearlyFull::whole);
    is_wide_ = false;
  }
  if (options.half != Half::high && !(is_wide_ && fills_its_bits(range_))) {
    refuse("--half needs words of more than 32 bits, and this source has {}; leave it out",
           source.reading());
  }
  if (options.half == Half::both && range_.bits() < 64) {
    refuse("--half both needs 64-bit words, and this source has {}; use high or low",
           source.reading());
  }
  if (is_wide_ && options.half != Half::both) bytes_per_word_ = 8;
}

std::size_t WordStream::fill(std::span<std::uint32_t> words) {
  const Stopwatch watch;
  std::size_t filled = std::min(words.size(), waiting_.size() - next_);
  std::copy_n(waiting_.begin() + next_, filled, words.begin());
  next_ += filled;
  const std::uint64_t limit = options_.run.max_bytes.value_or(kMaxUInt64) / bytes_per_word_;
  while (filled < words.size() && words_read_ < limit) {
    const std::span rest = words.subspan(filled);
    const std::size_t wanted =
        std::min<std::uint64_t>(std::min(kBlockWords, rest.size()), limit - words_read_);
    std::size_t got = 0;
    if (wanted == 1 && options_.half == Half::both) {
      // The two halves of a value come together, and the second waits.
      waiting_.resize(2);
      waiting_.resize(read(waiting_));
      got = next_ = waiting_.size() / 2;
      std::copy_n(waiting_.begin(), got, rest.begin());
      words_read_ += waiting_.size();
    } else {
      got = read(rest.first(wanted));
      words_read_ += got;
    }
    if (got == 0) break;
    filled += got;
  }
  seconds_reading_ += watch.seconds();
  words_timed_ += filled;
  return filled;
}

Words WordStream::take(std::size_t count) {
  taken_.resize(count);
  if (fill(taken_) < count) throw EndOfWords{};
  return taken_;
}

void WordStream::put_back(Words words) {
  waiting_.erase(waiting_.begin(), waiting_.begin() + std::exchange(next_, 0));
  waiting_.insert(waiting_.begin(), words.begin(), words.end());
}

void WordStream::fields(Archive& archive) {
  put_back({});
  archive(waiting_, words_read_);
  if (packer_) archive(*packer_);
}

std::size_t WordStream::read(std::span<std::uint32_t> words) {
  if (!packer_ && range_ != Range::of_bits(32)) return read_wide(words);
  words = words.first(packer_ ? read_packed(words) : source_.fill32(words));
  if (options_.reverse_bits) reverse_words(words, 0);
  return words.size();
}

std::size_t WordStream::read_packed(std::span<std::uint32_t> words) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    const auto word = packer_->take(32);
    if (!word) return i;
    words[i] = static_cast<std::uint32_t>(*word);
  }
  return words.size();
}

/// For every range but 32 full bits: the half is chosen first, and then reversed.
std::size_t WordStream::read_wide(std::span<std::uint32_t> words) {
  const bool both = options_.half == Half::both;
  values_.resize(words.size() / (both ? 2 : 1));
  values_.resize(source_.fill(values_));
  words = words.first(values_.size() * (both ? 2 : 1));
  const int bits = range_.bits();
  const std::uint64_t min = range_.min;
  if (both) {
    for (std::size_t i = 0; i < values_.size(); ++i) {
      words[2 * i] = static_cast<std::uint32_t>(values_[i] - min);
      words[2 * i + 1] = static_cast<std::uint32_t>((values_[i] - min) >> 32);
    }
  } else if (options_.half == Half::low || range_.is_power_of_two()) {
    take_halves(values_, min, options_.half == Half::low ? 32 : 64 - bits, words.data());
  } else {
    // u = x / m, as TestU01's own congruential generators give it.
    const std::uint64_t origin = min == 1 ? 0 : min;
    const double scale = 0x1p32 / (static_cast<double>(range_.max - origin) + 1);
    std::ranges::transform(values_, words.begin(), [=](std::uint64_t x) {
      return static_cast<std::uint32_t>(
          std::min(static_cast<double>(x - origin) * scale, 0x1p32 - 1));
    });
  }
  if (options_.reverse_bits) reverse_words(words, 32 - std::min(bits, 32));
  return words.size();
}

std::vector<std::string> WordStream::notes(std::string_view battery) const {
  std::vector<std::string> notes;
  if (packer_) {
    notes.push_back(fmt::format(
        "{} needs 30 bits a number, so the values' bits were packed into 32-bit words.", battery));
    if (const auto note = packer_->note()) notes.push_back(*note);
  } else if (options_.half == Half::both) {
    notes.push_back(fmt::format("{} took both halves of each word, the low one first.", battery));
  } else if (is_wide_) {
    notes.push_back(fmt::format("{} took the {} 32 bits of each word; --half chooses others.",
                                battery, options_.half == Half::low ? "low" : "high"));
  }
  if (options_.reverse_bits) notes.emplace_back("The bits of each tested word were reversed.");
  return notes;
}

}  // namespace rngscope::testu01
