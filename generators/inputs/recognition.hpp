#pragma once

#include <optional>
#include <string>

#include "rngscope/generators/inputs/byte_stream.hpp"
#include "rngscope/generators/inputs/data_format.hpp"

namespace rngscope {

/// What the first bytes show: `npy`, `text` (of any notation), binary reals in [0, 1], or nothing
/// for raw words. Throws Error for an archive or a document, which would otherwise pass for words.
[[nodiscard]] std::optional<DataFormat> recognise_format(ByteStream& stream);

/// Checks a stream that is about to be read as `type`. Throws Error if it is plainly numbers in
/// another format, and returns a note if it may be.
[[nodiscard]] std::optional<std::string> doubt_binary(ByteStream& stream, BinaryType type);

}  // namespace rngscope
