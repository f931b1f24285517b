#include "rngscope/tests_stat/testu01/complexity/appearance_spacings.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "rngscope/tests_stat/testu01/bits/packing.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"

namespace rngscope::testu01 {
namespace {

/// One term has this mean and variance. The variance of K terms' mean is that over K, times
/// d + e 2^L / K.
struct AppearanceLaw {
  double mean;
  double variance;
  double d;
  double e;
};

constexpr int kShortestAppearance = 6;
/// For L from 6 to 16.
constexpr auto kAppearanceLaws = std::to_array<AppearanceLaw>({
    {5.21770525, 2.95403, 0.3489769, 0.3941338},
    {6.19625065, 3.12539, 0.3631815, 0.3813210},
    {7.18366555, 3.23866, 0.3732189, 0.3730195},
    {8.17642476, 3.31120, 0.3800637, 0.3677118},
    {9.17232431, 3.35646, 0.3845867, 0.3643695},
    {10.1700323, 3.38409, 0.3874942, 0.3622979},
    {11.1687649, 3.40065, 0.3893189, 0.3610336},
    {12.1680703, 3.41043, 0.3904405, 0.3602731},
    {13.1676926, 3.41614, 0.3911178, 0.3598216},
    {14.1674884, 3.41943, 0.3915202, 0.3595571},
    {15.1673788, 3.42130, 0.3917561, 0.3594040},
});

using AppearanceBlocks = std::vector<std::uint16_t>;

/// The words of so many blocks.
Items items_of_blocks(const AppearanceSpacings& test, std::size_t blocks) {
  return {.count = blocks / static_cast<std::size_t>(std::max(1, test.s / test.L)),
          .words_each = words_for(static_cast<std::size_t>(test.L), test.s)};
}

AppearanceBlocks blocks_within_words(Words words, int r, int s, int length) {
  const auto each = static_cast<std::size_t>(s / length);
  AppearanceBlocks blocks(words.size() * each);
  const auto block_of = [=](std::uint32_t word, std::size_t i) {
    return static_cast<std::uint16_t>(
        bits_after(r + s - static_cast<int>(i + 1) * length, length, word));
  };
  for (std::size_t w = 0; w < words.size(); ++w) {
    // The usual case has a loop of its own, which the compiler vectorises.
    if (each == 2) {
      blocks[2 * w] = block_of(words[w], 0);
      blocks[2 * w + 1] = block_of(words[w], 1);
    } else {
      for (std::size_t i = 0; i < each; ++i) blocks[each * w + i] = block_of(words[w], i);
    }
  }
  return blocks;
}

AppearanceBlocks blocks_across_words(const Chunk& chunk, int r, int s, int length) {
  const std::vector<std::uint64_t> packed = pack_bits(chunk.words, r, s);
  const std::size_t stride = chunk.words.size() / chunk.items * static_cast<std::size_t>(s);
  AppearanceBlocks blocks(chunk.items);
  // A block and the bits dropped after it are at most 32, so one load gives two blocks.
  for (std::size_t i = 0; i < blocks.size(); i += 2) {
    const std::uint64_t bits = packed_bits_at(packed, i * stride);
    blocks[i] = static_cast<std::uint16_t>(bits >> (64 - length));
    if (i + 1 < blocks.size()) {
      blocks[i + 1] = static_cast<std::uint16_t>(bits << stride >> (64 - length));
    }
  }
  return blocks;
}

class LastAppearances {
 public:
  explicit LastAppearances(int length) : last_(std::size_t{1} << length) {}

  void note(const AppearanceBlocks& blocks) {
    for (const std::uint16_t block : blocks) last_[block] = now_++;
  }

  /// Notes them, and returns the sum of ln(distance back).
  double log_spacings(const AppearanceBlocks& blocks) {
    // So many factors below 2^31 fit a double, and share one logarithm.
    constexpr std::size_t kFactors = 32;
    std::int32_t* const last = last_.data();
    std::int32_t now = now_;
    const auto spacing = [&](std::size_t i) -> std::int64_t {
      const std::int32_t distance = now - std::exchange(last[blocks[i]], now);
      ++now;
      return distance;
    };
    double sum = 0;
    std::size_t i = 0;
    for (; i + kFactors <= blocks.size(); i += kFactors) {
      double product = 1;
      for (std::size_t j = 0; j < kFactors; j += 2) {
        const std::int64_t first = spacing(i + j);
        product *= static_cast<double>(first * spacing(i + j + 1));
      }
      sum += std::log(product);
    }
    for (; i < blocks.size(); ++i) sum += std::log(static_cast<double>(spacing(i)));
    now_ = now;
    return sum;
  }

 private:
  std::vector<std::int32_t> last_;
  std::int32_t now_ = 0;
};

}  // namespace

double AppearanceSpacings::words() const {
  const Items items = items_of_blocks(*this, Q + K);
  return static_cast<double>(replications * items.count * items.words_each);
}

void AppearanceSpacings::check() const {
  constexpr std::string_view kName = "AppearanceSpacings";
  require(r >= 0 && s >= 1 && r + s <= 32, kName, "s >= 1 and r + s <= 32");
  require(L >= kShortestAppearance && L <= 16, kName, "6 <= L <= 16");
  require(Q >> L >= 10 && K >> L >= 33, kName, "Q >= 10 * 2^L and K >= 33 * 2^L");
  require(Q + K < std::size_t{1} << 31, kName, "Q + K < 2^31");
  const auto each = static_cast<std::size_t>(s / L);
  require(s <= L || (s % L == 0 && Q % each == 0 && K % each == 0), kName,
          "L to divide a larger s, and s / L to divide Q and K");
  require(replications >= 1, kName, "N >= 1");
}

Measurements AppearanceSpacings::run(WordStream& stream) const {
  check();
  const AppearanceLaw law = kAppearanceLaws.at(L - kShortestAppearance);
  const auto terms = static_cast<double>(K);
  const double deviation = std::sqrt((law.d + law.e * std::exp2(L) / terms) * law.variance / terms);
  const auto blocks_of = [&](const Chunk& chunk) {
    return s >= L ? blocks_within_words(chunk.words, r, s, L) : blocks_across_words(chunk, r, s, L);
  };
  return {sum_of(replicate(replications, [&] {
    LastAppearances appearances{L};
    fold_chunks(stream, items_of_blocks(*this, Q), blocks_of,
                [&](const AppearanceBlocks& blocks) { appearances.note(blocks); });
    double sum = 0;
    fold_chunks(stream, items_of_blocks(*this, K), blocks_of,
                [&](const AppearanceBlocks& blocks) { sum += appearances.log_spacings(blocks); });
    const double z = (sum * std::numbers::log2e / terms - law.mean) / deviation;
    return NormalScore{z, z};
  }))};
}

}  // namespace rngscope::testu01
