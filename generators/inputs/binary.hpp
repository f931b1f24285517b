#pragma once

#include <memory>
#include <optional>
#include <span>

#include "rngscope/generators/inputs/byte_stream.hpp"
#include "rngscope/generators/inputs/data_format.hpp"
#include "rngscope/generators/inputs/reals.hpp"

namespace rngscope {

/// Whether the word size was given, or is a guess that Source::prefer_bytes() may change.
enum class WordSize { stated, guessed };

/// Integers of a type that is not real. Signed ones count by their bit patterns.
[[nodiscard]] std::unique_ptr<InputSource> read_binary_words(std::unique_ptr<ByteStream> stream,
                                                             BinaryType type,
                                                             const std::optional<Range>& declared,
                                                             WordSize size = WordSize::stated);
[[nodiscard]] std::unique_ptr<RealReader> read_binary_reals(std::unique_ptr<ByteStream> stream,
                                                            BinaryType type);

/// The value of the one number stored at `bytes`.
[[nodiscard]] double decode_real(const char* bytes, BinaryType type);

}  // namespace rngscope
