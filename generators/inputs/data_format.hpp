#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rngscope/core/catalog.hpp"
#include "rngscope/generators/inputs/value_extent.hpp"

namespace rngscope {

/// How one number is stored in binary.
struct BinaryType {
  enum class Kind { unsigned_integer, signed_integer, real, boolean };

  Kind kind = Kind::unsigned_integer;
  int bytes = 4;
  bool big_endian = false;
  bool is_bfloat = false;  ///< The high half of a single-precision float.

  [[nodiscard]] int bits() const { return 8 * bytes; }
  /// "32-bit little-endian words".
  [[nodiscard]] std::string description() const;
  /// As a format: "u32be".
  [[nodiscard]] std::string name() const;
  /// Of an integer type.
  [[nodiscard]] Interval range() const {
    return Interval::of_word(kind == Kind::boolean ? 1 : bits(), kind == Kind::signed_integer);
  }
  friend bool operator==(const BinaryType&, const BinaryType&) = default;
};

inline constexpr BinaryType kBfloat16Type{BinaryType::Kind::real, 2, false, true};

/// The FORMAT of `file.FORMAT:PATH` and of `generate --format`.
struct DataFormat {
  enum class Kind { binary, text, hex, bits, dieharder, npy };

  Kind kind = Kind::binary;
  BinaryType type;  ///< If binary.
};

/// Throws Error, suggesting the nearest name, if there is no such format.
[[nodiscard]] DataFormat parse_data_format(std::string_view name);

enum class Wrapper { gzip, zstd, base64, dump, hex, fortran, counted };

/// The FORMAT of an input, which may end in wrappers as a file's name does: `f64.gz`.
struct InputFormat {
  std::optional<DataFormat> data;  ///< Absent: recognise it.
  std::vector<Wrapper> wrappers;   ///< The outermost first.
};

[[nodiscard]] InputFormat parse_input_format(std::string_view name);
[[nodiscard]] std::string_view suffix_of(Wrapper wrapper);
[[nodiscard]] Catalog format_catalog();

}  // namespace rngscope
