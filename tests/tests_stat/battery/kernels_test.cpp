#include <bit>
#include <random>

#include "rngscope/tests_stat/kernels/bit_counts.hpp"
#include "rngscope/tests_stat/kernels/fields.hpp"
#include "rngscope/tests_stat/kernels/scans.hpp"
#include "support/simd_targets.hpp"

namespace rngscope {
namespace {

using Words = std::vector<std::uint64_t>;

/// Runs `check` on an odd-sized random block of each width, on each SIMD target.
template <class Check>
void for_each_block(Check check) {
  std::mt19937_64 engine{1};
  Words storage(9001);
  for (std::uint64_t& word : storage) word = engine();
  storage[5000] = storage[4997];
  test::for_each_simd_target([&] {
    for (const int width : {32, 64})
      check(Block{std::as_bytes(std::span{storage}), {width, width - 3}});
  });
}

TEST(Kernels, CountBitsAsALoopDoes) {
  for_each_block([](const Block& block) {
    const std::size_t pairs = block.words() - 3;
    const std::size_t word_bytes = block.layout.word_bytes();
    BitCounts ones;
    BitCounts differences;
    count_ones(block.bytes, ones);
    count_differences(block.bytes.first(pairs * word_bytes), &block.bytes[3 * word_bytes],
                      differences);
    for (int bit = 0; bit < block.layout.width; ++bit) {
      std::uint64_t set = 0;
      std::uint64_t differ = 0;
      for (std::size_t i = 0; i < block.words(); ++i) set += block.word(i) >> bit & 1;
      for (std::size_t i = 0; i < pairs; ++i)
        differ += (block.word(i) ^ block.word(i + 3)) >> bit & 1;
      EXPECT_EQ(ones.at(bit, block.layout), set);
      EXPECT_EQ(differences.at(bit, block.layout), differ);
    }
  });
}

TEST(Kernels, BitCountersDoNotOverflowOnAllOnes) {
  const Words ones(200'000, ~std::uint64_t{0});
  test::for_each_simd_target([&] {
    BitCounts counts;
    count_ones(std::as_bytes(std::span{ones}), counts);
    for (const std::uint64_t count : counts.ones) EXPECT_EQ(count, ones.size());
  });
}

TEST(Kernels, TransformWordsAsALoopDoes) {
  for_each_block([](const Block& block) {
    const int width = block.layout.width;
    std::vector<std::uint32_t> digits;
    std::vector<std::uint8_t> fields, room, residues;
    std::vector<std::uint16_t> weights;
    std::vector<std::byte> folded;
    Words points;
    extract_digits(block, low(5), digits);
    extract_digits(block, high(2), fields);
    const auto packed = pack_digits(2, fields, room);
    take_residues(block.bytes, block.layout.word_bytes(), 17, residues);
    hamming_weights(block.bytes, block.layout.word_bytes(), weights);
    rotate_words(block, 7, true, folded);
    extract_points(block, {high(4), 2, 3}, points);
    for (std::size_t i = 0; i < 1000; ++i) {
      const std::uint64_t word = block.word(i);
      ASSERT_EQ(digits[i], word >> 3 & 31);
      ASSERT_EQ(packed[i / 4] >> (i % 4 * 2) & 3U, word >> (width - 2));
      ASSERT_EQ(residues[i], word % 17);
      ASSERT_EQ(weights[i], std::popcount(word));
      ASSERT_EQ((Block{folded, block.layout}.word(i)),
                (word ^ word >> 7 ^ word << (width - 7)) & low_mask(width));
      ASSERT_EQ(points[i],
                block.word(6 * i) >> (width - 4) << 4 | block.word(6 * i + 3) >> (width - 4));
    }
  });
}

TEST(Kernels, TakeMajoritiesAsALoopDoes) {
  for_each_block([](const Block& block) {
    for (const std::size_t unit_bytes : {1, 2, 4, 8}) {
      std::vector<std::uint8_t> of_ones, of_changes;
      majority_bits(block.bytes, unit_bytes, Weighed::ones, of_ones);
      majority_bits(block.bytes, unit_bytes, Weighed::changes, of_changes);
      const auto majority = [&](std::uint64_t unit) {
        const std::size_t ones = std::popcount(unit);
        return ones == 4 * unit_bytes ? unit % 2 == 1 : ones > 4 * unit_bytes;
      };
      ASSERT_EQ(of_ones.size(), block.bytes.size() / unit_bytes);
      for (std::size_t i = 0; i < of_ones.size(); ++i) {
        std::uint64_t unit = 0;
        std::memcpy(&unit, &block.bytes[i * unit_bytes], unit_bytes);
        ASSERT_EQ(of_ones[i], majority(unit));
        ASSERT_EQ(of_changes[i], majority(unit ^ unit >> 1));
      }
    }
  });
}

TEST(Kernels, ScanAsALoopDoes) {
  for_each_block([](const Block& block) {
    const std::uint64_t all = low_mask(block.layout.width);
    EXPECT_EQ(find_either(block, 11, all, block.word(10), block.word(777)), 777U);
    EXPECT_EQ(find_either(block, 0, all, 1, 2), block.words());
    EXPECT_EQ(count_equal_at_lag(block, 24 / block.layout.word_bytes(), all),
              8 / block.layout.word_bytes());
    Words kept, expected;
    append_within(block.bytes, block.layout.width, all / 16, all / 8, kept);
    for (std::size_t i = 0; i < block.words(); ++i) {
      if (((block.word(i) + all / 16) & all) <= all / 8) expected.push_back(block.word(i));
    }
    EXPECT_EQ(kept, expected);
  });
}

}  // namespace
}  // namespace rngscope
