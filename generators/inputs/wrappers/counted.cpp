// An integer of 4 or 8 bytes that says how many values follow, as programs often save an array.

#include <bit>

#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/inputs/binary.hpp"
#include "rngscope/generators/inputs/wrappers/decoding_stream.hpp"
#include "rngscope/generators/inputs/wrappers/wrappers.hpp"

namespace rngscope {
namespace {

std::optional<BinaryType> count_type(std::string_view start, std::uint64_t total) {
  for (const int bytes : {8, 4}) {
    for (const bool big_endian : {false, true}) {
      const BinaryType type{.bytes = bytes, .big_endian = big_endian};
      if (std::ssize(start) < bytes || std::cmp_less(total, bytes)) continue;
      const auto count = static_cast<std::uint64_t>(decode_integer(start.begin(), type));
      const std::uint64_t rest = total - bytes;
      if (count > 0 && rest % count == 0 && rest / count <= 8 && std::has_single_bit(rest / count))
        return type;
    }
  }
  return std::nullopt;
}

}  // namespace

std::size_t count_size(std::string_view start, std::uint64_t total) {
  const auto type = count_type(start, total);
  return type ? type->bytes : 0;
}

std::size_t evident_count_size(std::string_view head, std::uint64_t total) {
  constexpr std::uint64_t kFewestValues = 64;
  const auto type = count_type(head, total);
  if (!type) return 0;
  const Int128 count = decode_integer(head.begin(), *type);
  const auto size = static_cast<std::size_t>(type->bytes);
  for (std::size_t at = size; at + size <= head.size(); at += size) {
    const Int128 word = decode_integer(&head[at], *type);
    if (word > count / 2 && word < count + kFewestValues * 16) return 0;
  }
  return count >= kFewestValues ? size : 0;
}

bool is_counted(ByteStream& stream) {
  const auto total = stream.unread();
  return total && evident_count_size(stream.peek(kWrapperHeadBytes), *total) > 0;
}

Unwrapped open_counted(std::unique_ptr<ByteStream> stream) {
  const std::size_t size = count_size(stream->peek(8), stream->unread().value_or(0));
  if (size == 0) {
    refuse("{} is not a file that starts with the number of its values; leave out the format",
           stream->name());
  }
  stream->skip(size);
  return {std::move(stream), "after a count"};
}

}  // namespace rngscope
