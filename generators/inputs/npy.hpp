#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rngscope/generators/inputs/byte_stream.hpp"
#include "rngscope/generators/inputs/data_format.hpp"

namespace rngscope {

inline constexpr std::string_view kNpyMagic = "\x93NUMPY";

/// A NumPy .npy file, ready for read_binary_reals() or read_binary_words().
struct NpyArray {
  BinaryType type;
  std::vector<std::uint64_t> shape;
  /// The elements in C order, whichever order the file has. Throws Error if they are cut short.
  std::unique_ptr<ByteStream> elements;
};

/// Reads the header. `column`, a number from 1, keeps only that column of a matrix.
/// Throws Error unless the array holds plain integers, booleans or floats.
[[nodiscard]] NpyArray open_npy(std::unique_ptr<ByteStream> stream,
                                const std::optional<std::string>& column = std::nullopt);

/// Throws Error if the first rows of a matrix are not one list of values.
void require_one_list(const NpyArray& array, bool are_variates);

/// What comes before the elements of an array in C order.
[[nodiscard]] std::string npy_header(BinaryType type, const std::vector<std::uint64_t>& shape);

}  // namespace rngscope
