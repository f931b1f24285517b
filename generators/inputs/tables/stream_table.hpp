#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "rngscope/core/integers.hpp"
#include "rngscope/generators/source_spec.hpp"

namespace rngscope {

/// One column of a table, as keys that are ordered as its values are.
struct TableColumn {
  enum class Kind {
    integers,  ///< A key is the value less `origin`.
    reals,     ///< A key is made of the bits of the double.
    labels,    ///< A key is a place in `labels`.
  };

  std::string name;  ///< "column 3 ('w2')"
  Kind kind = Kind::integers;
  Int128 origin = 0;
  std::vector<std::string> labels;
  std::vector<std::uint64_t> keys;

  [[nodiscard]] std::string text_of(std::uint64_t key) const;
};

[[nodiscard]] std::uint64_t key_of_real(double value);
[[nodiscard]] double real_of_key(std::uint64_t key);

/// The first rows of a table whose columns are streams. All have the same length.
struct StreamTable {
  std::vector<TableColumn> columns;
  std::string reading;
  std::vector<std::string> notes;
  bool has_more_rows = false;

  [[nodiscard]] std::size_t rows() const { return columns[0].keys.size(); }
};

/// Of text or a NumPy matrix, with at most `most_cells`. Absent if it has fewer than two
/// columns.
[[nodiscard]] std::optional<StreamTable> read_stream_table(const SourceSpec& spec,
                                                           const Opening& opening,
                                                           std::uint64_t most_cells);

}  // namespace rngscope
