#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "rngscope/generators/inputs/byte_stream.hpp"
#include "rngscope/generators/inputs/data_format.hpp"

/// Encodings that hold the bytes of some other format. Reading one throws Error at damage.
namespace rngscope {

/// Random numbers, however they are written, are never packed this well.
inline constexpr std::uint64_t kMostExpansion = 256;

struct Unwrapped {
  std::unique_ptr<ByteStream> bytes;
  std::string description;         ///< "gzip".
  std::optional<BinaryType> type;  ///< Of the numbers in it, as far as it tells.
};

/// The wrapper that a stream starts with, if any.
[[nodiscard]] std::optional<Wrapper> recognise_wrapper(ByteStream& stream);
[[nodiscard]] Unwrapped unwrap(std::unique_ptr<ByteStream> stream, Wrapper wrapper);
/// "compressed with gzip".
[[nodiscard]] std::string_view describe_wrapper(Wrapper wrapper);

[[nodiscard]] Unwrapped open_gzip(std::unique_ptr<ByteStream> stream);
[[nodiscard]] Unwrapped open_zstd(std::unique_ptr<ByteStream> stream);
[[nodiscard]] bool is_base64(std::string_view head);
[[nodiscard]] Unwrapped open_base64(std::unique_ptr<ByteStream> stream);
/// Lines of xxd, hexdump or od, each with its offset.
[[nodiscard]] bool is_dump(std::string_view head);
[[nodiscard]] Unwrapped open_dump(std::unique_ptr<ByteStream> stream);
/// Bytes in hexadecimal without offsets, as from `xxd -p`, if they show a type of their own.
[[nodiscard]] bool is_hex_of_numbers(std::string_view head);
[[nodiscard]] Unwrapped open_hex_bytes(std::unique_ptr<ByteStream> stream);
/// The size of the integer that starts these `total` bytes, if it counts the values after it; or 0.
[[nodiscard]] std::size_t count_size(std::string_view start, std::uint64_t total);
/// The same, if that integer is also unlike what follows it in `head`.
[[nodiscard]] std::size_t evident_count_size(std::string_view head, std::uint64_t total);
[[nodiscard]] bool is_counted(ByteStream& stream);
[[nodiscard]] Unwrapped open_counted(std::unique_ptr<ByteStream> stream);
/// Unformatted sequential records, each between two copies of its length.
[[nodiscard]] bool is_fortran_records(ByteStream& stream);
[[nodiscard]] Unwrapped open_fortran_records(std::unique_ptr<ByteStream> stream);

}  // namespace rngscope
