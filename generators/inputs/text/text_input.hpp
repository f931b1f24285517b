#pragma once

#include <memory>
#include <optional>
#include <string>

#include "rngscope/generators/inputs/byte_stream.hpp"
#include "rngscope/generators/inputs/data_format.hpp"
#include "rngscope/generators/inputs/reals.hpp"
#include "rngscope/generators/inputs/text/layout.hpp"
#include "rngscope/generators/inputs/text/text_buffer.hpp"

namespace rngscope {

/// A text whose layout is known and whose numbers are still to be read.
struct TextInput {
  std::unique_ptr<TextBuffer> buffer;
  TextLayout layout;
  bool is_bit_string = false;
  bool is_dieharder = false;
  std::optional<int> stated_bits;             ///< dieharder's numbit.
  std::optional<std::uint64_t> stated_count;  ///< dieharder's count.

  /// Whether the numbers are integers, whatever their notation.
  [[nodiscard]] bool holds_integers() const;
  /// "UTF-16 decimal text, WHAT, column 2".
  [[nodiscard]] std::string reading(const std::string& what) const;
};

/// Without `kind`, recognises decimal, hexadecimal, bits and dieharder's format.
[[nodiscard]] TextInput open_text(std::unique_ptr<ByteStream> stream,
                                  std::optional<DataFormat::Kind> kind,
                                  const std::optional<std::string>& column, TextValues values);

/// Without `declared`, the word size is the narrowest usual one that holds the first values.
/// Negative values count in two's complement.
[[nodiscard]] std::unique_ptr<InputSource> read_text_words(TextInput text,
                                                           const std::optional<Range>& declared);

enum class RealDomain { any, unit_interval };
[[nodiscard]] std::unique_ptr<RealReader> read_text_reals(TextInput text, RealDomain domain);

}  // namespace rngscope
