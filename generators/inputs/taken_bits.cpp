#include "rngscope/generators/inputs/taken_bits.hpp"

#include <vector>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"

namespace rngscope {

std::uint64_t parse_taken_bits(std::string_view text, std::string_view what) {
  std::uint64_t mask = 0;
  for (const std::string_view piece : split(text, '/')) {
    const std::size_t dots = piece.find("..");
    const auto bit = [&](std::string_view number) {
      if (number.empty() || number.find_first_not_of("0123456789") != number.npos) {
        refuse(
            "{}: {} is not a list of bits; write it like 0, 0..3 or 0/2/5, where 0 is the lowest",
            what, excerpt(text));
      }
      return static_cast<int>(parse_unsigned(number, what, 0, 63));
    };
    const int first = bit(piece.substr(0, dots));
    const int last = dots == piece.npos ? first : bit(piece.substr(dots + 2));
    mask |= low_mask(std::max(first, last) + 1) & ~low_mask(std::min(first, last));
  }
  return mask;
}

std::string taken_bits_text(std::uint64_t mask) {
  std::vector<std::string> runs;
  while (mask != 0) {
    const int first = std::countr_zero(mask);
    const int last = first + std::countr_one(mask >> first) - 1;
    runs.push_back(first == last ? std::to_string(first) : fmt::format("{}..{}", first, last));
    mask &= ~low_mask(last + 1);
  }
  return join(runs, "/");
}

}  // namespace rngscope
