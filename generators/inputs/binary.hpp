#pragma once

#include <memory>
#include <optional>
#include <span>

#include "rngscope/generators/inputs/byte_stream.hpp"
#include "rngscope/generators/inputs/data_format.hpp"
#include "rngscope/generators/inputs/reals.hpp"

namespace rngscope {

/// Integers of a type that is not real. Signed ones count by their bit patterns, unless a range is
/// declared. Without `type`, it is the one that the first bytes show, or else `usual`.
struct BinaryRequest {
  std::optional<BinaryType> type;
  std::optional<BinaryType> usual;  ///< Absent: 32-bit words, or bytes after prefer_bytes().
  Declaration declared;
  WordSize size = WordSize::guessed;  ///< A type alone, such as NumPy's int64, is no claim.
};
[[nodiscard]] std::unique_ptr<InputSource> read_binary_words(std::unique_ptr<ByteStream> stream,
                                                             const BinaryRequest& request);
[[nodiscard]] std::unique_ptr<RealReader> read_binary_reals(std::unique_ptr<ByteStream> stream,
                                                            BinaryType type);

/// The value of the one number stored at `bytes`.
[[nodiscard]] double decode_real(const char* bytes, BinaryType type);
[[nodiscard]] Int128 decode_integer(const char* bytes, BinaryType type);

}  // namespace rngscope
