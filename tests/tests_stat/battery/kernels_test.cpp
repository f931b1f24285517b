#include <bit>
#include <random>
#include <set>

#include "rngscope/analysis/sorting.hpp"
#include "rngscope/tests_stat/kernels/bit_counts.hpp"
#include "rngscope/tests_stat/kernels/fields.hpp"
#include "rngscope/tests_stat/kernels/packed_bits.hpp"
#include "rngscope/tests_stat/kernels/parity_sums.hpp"
#include "rngscope/tests_stat/kernels/scans.hpp"
#include "rngscope/tests_stat/streaming/compact_counts.hpp"
#include "rngscope/tests_stat/streaming/duplicates.hpp"
#include "support/simd_targets.hpp"

namespace rngscope {
namespace {

using Words = std::vector<std::uint64_t>;

/// Runs `check` on an odd-sized random block of each width, on each SIMD target.
template <class Check>
void for_each_block(Check check) {
  std::mt19937_64 engine{1};
  Words storage(9019);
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

TEST(Kernels, CountColumnsAsALoopDoes) {
  for_each_block([](const Block& block) {
    constexpr std::size_t kRow = 128;
    std::vector<std::uint32_t> ones(8 * kRow), expected(8 * kRow);
    count_ones_by_column(block.bytes, ones);
    for (std::size_t i = 0; i < block.bytes.size() / kRow * kRow; ++i) {
      for (std::size_t bit = 0; bit < 8; ++bit)
        expected[bit * kRow + i % kRow] += std::to_integer<unsigned>(block.bytes[i]) >> bit & 1;
    }
    EXPECT_EQ(ones, expected);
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
    std::vector<std::uint8_t> residues;
    std::vector<std::uint16_t> weights;
    std::vector<std::byte> folded;
    Words points;
    extract_digits(block, low(5), digits);
    take_residues(block.bytes, block.layout.word_bytes(), 17, residues);
    hamming_weights(block.bytes, block.layout.word_bytes(), weights);
    rotate_words(block, 7, true, folded);
    extract_points(block, {high(4), 2, 3}, points);
    for (std::size_t i = 0; i < 1000; ++i) {
      const std::uint64_t word = block.word(i);
      ASSERT_EQ(digits[i], word >> 3 & 31);
      ASSERT_EQ(residues[i], word % 17);
      ASSERT_EQ(weights[i], std::popcount(word));
      ASSERT_EQ((Block{folded, block.layout}.word(i)),
                (word ^ word >> 7 ^ word << (width - 7)) & low_mask(width));
      ASSERT_EQ(points[i],
                block.word(6 * i) >> (width - 4) << 4 | block.word(6 * i + 3) >> (width - 4));
    }
  });
}

TEST(Kernels, SortWordsAsTheStandardLibraryDoes) {
  std::mt19937 engine{1};
  for (const std::size_t count : {0, 1, 256, 257, 70'001}) {
    for (const std::uint32_t mask : {~0U, 0xff0000f0U, 0U}) {
      std::vector<std::uint32_t> words(count);
      for (std::uint32_t& word : words) word = engine() & mask;
      std::vector<std::uint32_t> by_radix = words, expected = words;
      std::ranges::sort(expected);
      sort_words(words);
      radix_sort(by_radix);
      ASSERT_EQ(words, expected);
      ASSERT_EQ(by_radix, expected);
    }
  }
}

/// Unit i of the block, of at most 8 bytes.
std::uint64_t unit_at(const Block& block, std::size_t unit_bytes, std::size_t i) {
  std::uint64_t unit = 0;
  std::memcpy(&unit, &block.bytes[i * unit_bytes], unit_bytes);
  return unit;
}

std::uint64_t digit_at(const std::vector<std::uint8_t>& packed, int bits, std::size_t i) {
  return packed[i * bits / 8] >> (i * bits % 8) & low_mask(bits);
}

TEST(Kernels, PackFieldsAsALoopDoes) {
  for_each_block([](const Block& whole) {
    for (const Block& block : {whole, Block{whole.bytes, {16, 13}}}) {
      for (const int bits : {1, 2, 4, 8}) {
        std::vector<std::uint8_t> highest, lowest;
        pack_field(block, high(bits), highest);
        pack_field(block, low(bits), lowest);
        ASSERT_EQ(highest.size(), block.words() * bits / 8);
        for (std::size_t i = 0; i < highest.size() * 8 / bits; ++i) {
          const std::uint64_t word = unit_at(block, block.layout.word_bytes(), i);
          ASSERT_EQ(digit_at(highest, bits, i), word >> (block.layout.width - bits));
          ASSERT_EQ(digit_at(lowest, bits, i), word >> 3 & low_mask(bits));
        }
      }
    }
  });
}

std::uint64_t majority(std::size_t ones, std::size_t unit_bytes, std::uint64_t first_bits) {
  if (ones == 4 * unit_bytes) return first_bits % 2;
  return ones > 4 * unit_bytes ? 1 : 0;
}

TEST(Kernels, TakeMajoritiesAsALoopDoes) {
  for_each_block([](const Block& block) {
    for (const std::size_t unit_bytes : {1, 2, 4, 8}) {
      std::vector<std::uint8_t> of_ones, of_changes;
      pack_majorities(block.bytes, unit_bytes, Weighed::ones, of_ones);
      pack_majorities(block.bytes, unit_bytes, Weighed::changes, of_changes);
      ASSERT_EQ(of_ones.size(), block.bytes.size() / unit_bytes / 8);
      for (std::size_t i = 0; i < 8 * of_ones.size(); ++i) {
        const std::uint64_t unit = unit_at(block, unit_bytes, i);
        const std::uint64_t changes = unit ^ unit >> 1;
        ASSERT_EQ(digit_at(of_ones, 1, i), majority(std::popcount(unit), unit_bytes, unit));
        ASSERT_EQ(digit_at(of_changes, 1, i),
                  majority(std::popcount(changes), unit_bytes, changes));
      }
    }
  });
}

TEST(Kernels, TakeMajoritiesOfLongUnitsAsALoopDoes) {
  for_each_block([](const Block& block) {
    std::vector<std::uint8_t> packed;
    pack_majorities(block.bytes, 64, Weighed::ones, packed);
    ASSERT_EQ(packed.size(), block.bytes.size() / 512);
    for (std::size_t i = 0; i < 8 * packed.size(); ++i) {
      std::size_t ones = 0;
      for (std::size_t j = 0; j < 8; ++j) ones += std::popcount(unit_at(block, 8, 8 * i + j));
      ASSERT_EQ(digit_at(packed, 1, i), majority(ones, 64, unit_at(block, 8, 8 * i)));
    }
  });
}

TEST(Kernels, TakeWalshTransformsAsALoopDoes) {
  for_each_block([](const Block& block) {
    for (const unsigned size : {1, 2, 8, 128, 256}) {
      std::vector<double> counts(size), expected(size);
      for (unsigned i = 0; i < size; ++i) {
        counts[i] = static_cast<double>(block.word(i) & low_mask(40));
        for (unsigned mask = 0; mask < size; ++mask)
          expected[mask] += std::popcount(i & mask) % 2 == 0 ? counts[i] : -counts[i];
      }
      walsh_transform(counts);
      EXPECT_EQ(counts, expected);
    }
  });
}

OddWindows odd_windows_by_loop(const std::vector<std::uint8_t>& packed, unsigned mask, int stride) {
  OddWindows found;
  for (std::size_t at = 0; at + std::bit_width(mask) <= 8 * packed.size(); at += stride) {
    std::uint64_t ones = 0;
    for (std::size_t i = 0; i < 16; ++i)
      ones += (mask >> i & 1) != 0 ? digit_at(packed, 1, at + i) : 0;
    found = {found.windows + 1, found.odd + ones % 2};
  }
  return found;
}

TEST(Kernels, CountOddWindowsAsALoopDoes) {
  for_each_block([](const Block& block) {
    for (const std::size_t size : {0, 1, 256, 264, 301}) {
      const auto* bytes = reinterpret_cast<const std::uint8_t*>(block.bytes.data());
      const std::vector<std::uint8_t> packed(bytes, bytes + size);
      for (const auto& [mask, stride] :
           {std::pair{1U, 1}, {0xffff, 1}, {0x55, 2}, {0x8180, 4}, {0x169, 8}}) {
        const OddWindows found = count_odd_windows(packed, mask, stride);
        const OddWindows expected = odd_windows_by_loop(packed, mask, stride);
        EXPECT_EQ(found.windows, expected.windows);
        EXPECT_EQ(found.odd, expected.odd);
      }
    }
  });
}

TEST(Kernels, JoinDigitsAsALoopDoes) {
  for_each_block([](const Block& block) {
    std::vector<std::uint8_t> digits;
    std::vector<std::uint16_t> numbers;
    take_residues(block.bytes, block.layout.word_bytes(), 3, digits);
    join_digits(digits, 3, 10, numbers);
    ASSERT_EQ(numbers.size(), digits.size() - 9);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      unsigned number = 0;
      for (std::size_t j = 0; j < 10; ++j) number = 3 * number + digits[i + j];
      ASSERT_EQ(numbers[i], number);
    }
  });
}

TEST(Kernels, CountEqualPiecesBeyond16Bits) {
  std::vector<std::uint16_t> pieces(70'001, 7);
  pieces[40'000] = 8;
  test::for_each_simd_target(
      [&] { EXPECT_EQ(count_equal_pieces(std::as_bytes(std::span{pieces}), 7), 70'000U); });
}

TEST(CompactCounts, CarryOutOfTheLowByte) {
  streaming::CompactCounts counts{4};
  EXPECT_TRUE(counts.all_zero());
  counts.add(256, [](auto count) {
    for (int i = 0; i < 256; ++i) count(1);
  });
  EXPECT_FALSE(counts.all_zero());
  for (int i = 0; i < 70'001; ++i) counts.add(1, [](auto count) { count(3); });
  EXPECT_EQ(counts.values<std::uint64_t>(), (Words{0, 256, 0, 70'001}));
}

TEST(CompactCounts, AreExactWhetherOrNotABatchOverflows) {
  test::for_each_simd_target([] {
    streaming::CompactCounts counts{301};
    Words expected(301);
    std::mt19937 engine{1};
    for (int batch = 0; batch < 40; ++batch) {
      std::vector<std::uint16_t> cells(3001);
      for (std::uint16_t& cell : cells) ++expected[cell = engine() % (batch % 17 == 5 ? 4 : 301)];
      counts.count_pieces(std::as_bytes(std::span{cells}));
      ASSERT_EQ(counts.values<std::uint64_t>(), expected);
    }
  });
}

TEST(Duplicates, AreThoseThatASetDrops) {
  std::mt19937_64 engine{1};
  for (const std::size_t size : {0, 1, 3, 4096}) {
    for (const int bits : {0, 10, 18, 64}) {
      Words values(size);
      for (std::uint64_t& value : values) value = engine() & low_mask(bits);
      const std::set<std::uint64_t> different(values.begin(), values.end());
      EXPECT_EQ(streaming::count_duplicates(std::span{values}), size - different.size());
    }
  }
}

TEST(Kernels, TakeResiduesOfTheLargestSums) {
  Words units(301);
  for (std::size_t i = 0; i < units.size(); ++i) units[i] = ~i;
  test::for_each_simd_target([&] {
    for (const unsigned modulus : {1, 3, 5, 15, 17, 51, 255}) {
      std::vector<std::uint8_t> residues;
      take_residues(std::as_bytes(std::span{units}), 8, modulus, residues);
      for (std::size_t i = 0; i < units.size(); ++i) ASSERT_EQ(residues[i], units[i] % modulus);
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
    for (const std::uint64_t limit : {all, all / 8, all / 500}) {
      Words kept, expected;
      append_within(block.bytes, block.layout.width, all / 16, limit, kept);
      for (std::size_t i = 0; i < block.words(); ++i) {
        if (((block.word(i) + all / 16) & all) <= limit) expected.push_back(block.word(i));
      }
      EXPECT_EQ(kept, expected);
    }
  });
}

}  // namespace
}  // namespace rngscope
