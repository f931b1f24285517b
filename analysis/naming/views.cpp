#include "rngscope/analysis/naming/views.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>

namespace rngscope::naming {
namespace {

constexpr std::uint64_t top_mask(int bits) { return ~low_mask(64 - bits); }

View exact_view(const Outputs& outputs, int bits) {
  View view{.bits = bits};
  for (const std::uint64_t value : outputs.values)
    view.words.push_back({value << (64 - bits), top_mask(bits)});
  return view;
}

/// A rounded value shows the bits that the ends of its interval share.
View rounded_view(const Outputs& outputs) {
  View view{.bits = std::min(outputs.range.bits() - 4, 48), .is_exact = false};
  const UInt128 size = UInt128{outputs.range.max} + 1;
  for (const std::uint64_t value : outputs.values) {
    const auto low = static_cast<std::uint64_t>((UInt128{value - 1} << 64) / size);
    const auto high = static_cast<std::uint64_t>(((UInt128{value} + 2) << 64) / size);
    const std::uint64_t mask = value == 0 ? 0 : top_mask(std::countl_zero(low ^ high));
    view.words.push_back({low & mask, mask});
  }
  return view;
}

View parted(const View& whole, const WordPair& pair) {
  View view{.bits = std::min({pair.high_bits, pair.low_bits, whole.is_exact ? 32 : 24}),
            .is_exact = whole.is_exact,
            .words_per_value = 2,
            .pair = &pair};
  WordPair of_masks = pair;
  of_masks.adds_signed = false;
  for (const auto& [value, mask] : whole.words) {
    const auto values = pair.part(value >> (64 - pair.bits()));
    const auto masks = of_masks.part(mask >> (64 - pair.bits()));
    for (const std::size_t i : {0, 1}) view.words.push_back({values[i] << 32, masks[i] << 32});
  }
  return view;
}

/// Raw 64-bit words that were read as 32-bit ones.
View rejoined(const View& halves) {
  View view{.bits = 64, .words_per_value = 0.5};
  for (std::size_t i = 0; i + 1 < halves.words.size(); i += 2)
    view.words.push_back({halves.words[i + 1].value | halves.top(i, 32), top_mask(64)});
  return view;
}

void add_with_pairs(View whole, std::vector<View>& views) {
  std::vector<View> others;
  for (const WordPair& pair : kWordPairs) {
    if (whole.is_exact ? whole.bits == pair.bits() : !pair.adds_signed)
      others.push_back(parted(whole, pair));
  }
  if (whole.is_exact && whole.bits == 32) others.push_back(rejoined(whole));
  views.push_back(std::move(whole));
  std::ranges::move(others, std::back_inserter(views));
}

}  // namespace

std::vector<View> views_of(const Outputs& outputs) {
  constexpr std::size_t kValuesThatShowWidth = 40;
  const auto used = static_cast<int>(std::bit_width(std::accumulate(
      outputs.values.begin(), outputs.values.end(), std::uint64_t{1}, std::bit_or{})));
  std::vector<View> views;
  const int widest = outputs.values.size() < kValuesThatShowWidth ? std::min(used + 2, 64) : used;
  for (int bits = used; bits <= widest; ++bits) add_with_pairs(exact_view(outputs, bits), views);
  // Doubles that use their full precision, and decimals.
  const int bits = outputs.range.bits();
  if (bits == 52 || (bits >= 40 && !outputs.range.is_power_of_two()))
    add_with_pairs(rounded_view(outputs), views);
  return views;
}

}  // namespace rngscope::naming
