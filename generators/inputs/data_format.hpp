#pragma once

#include <string>
#include <string_view>

#include "rngscope/core/catalog.hpp"

namespace rngscope {

/// How one number is stored in binary.
struct BinaryType {
  enum class Kind { unsigned_integer, signed_integer, real, boolean };

  Kind kind = Kind::unsigned_integer;
  int bytes = 4;
  bool big_endian = false;

  [[nodiscard]] int bits() const { return 8 * bytes; }
  /// "32-bit little-endian words".
  [[nodiscard]] std::string description() const;
};

/// The FORMAT of `file.FORMAT:PATH` and of `generate --format`.
struct DataFormat {
  enum class Kind { binary, text, hex, bits, dieharder, npy };

  Kind kind = Kind::binary;
  BinaryType type;  ///< If binary.
};

/// Throws Error, suggesting the nearest name, if there is no such format.
[[nodiscard]] DataFormat parse_data_format(std::string_view name);
[[nodiscard]] Catalog format_catalog();

}  // namespace rngscope
