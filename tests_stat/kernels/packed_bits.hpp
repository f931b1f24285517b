#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/tests_stat/block.hpp"

/// Streams of a few bits from each word. Each replaces the contents of `packed` with whole bytes,
/// the first bit in the lowest place, and drops what does not fill one.
namespace rngscope {

/// One field of 1, 2, 4 or 8 bits from each word of 16 bits or more.
void pack_field(const Block& block, Field field, std::vector<std::uint8_t>& packed);

enum class Weighed {
  ones,
  /// The ones of u xor (u >> 1), for units u of up to 8 bytes. Additions are nearly linear in
  /// those.
  changes,
};

/// One fair bit for each unit of 1, 2, 4 or a multiple of 8 bytes: 1 if its ones are in the
/// majority, with its first bit breaking ties.
void pack_majorities(std::span<const std::byte> bytes, std::size_t unit_bytes, Weighed weighed,
                     std::vector<std::uint8_t>& packed);

}  // namespace rngscope
