#include "rngscope/generators/inputs/tables/stream_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/binary.hpp"
#include "rngscope/generators/inputs/data_source.hpp"
#include "rngscope/generators/inputs/tables/table_columns.hpp"

namespace rngscope {
namespace {

constexpr std::uint64_t kSignBit = std::uint64_t{1} << 63;
constexpr std::size_t kMostColumns = std::size_t{1} << 16;
constexpr std::size_t kMostLabels = std::size_t{1} << 16;

/// Keeps integers exactly, until a real shows that the column is of reals.
class ColumnBuilder {
 public:
  ColumnBuilder(std::string name, TableColumn::Kind kind) : column_{std::move(name), kind} {}

  [[nodiscard]] bool has_labels() const { return column_.kind == TableColumn::Kind::labels; }

  void add(Int128 value) {
    if (column_.kind == TableColumn::Kind::reals) return add(static_cast<double>(value));
    is_signed_ |= value < 0;
    column_.keys.push_back(static_cast<std::uint64_t>(value));
  }
  void add(double value) {
    if (std::exchange(column_.kind, TableColumn::Kind::reals) != TableColumn::Kind::reals) {
      for (std::uint64_t& key : column_.keys) key = key_of_real(static_cast<double>(integer(key)));
    }
    column_.keys.push_back(key_of_real(value));
  }
  /// False if there are too many.
  bool add(std::string_view label) {
    auto place = places_.find(label);
    if (place == places_.end()) place = places_.emplace(label, places_.size()).first;
    column_.keys.push_back(place->second);
    return places_.size() <= kMostLabels;
  }

  [[nodiscard]] TableColumn finish(std::size_t rows) {
    column_.keys.resize(rows);
    // In the order of their text, so that a label has the same key in columns that have the same.
    std::vector<std::uint64_t> ranks(places_.size());
    for (const auto& [label, place] : places_) {
      ranks[place] = column_.labels.size();
      column_.labels.push_back(label);
    }
    if (is_signed_ && column_.kind == TableColumn::Kind::integers)
      column_.origin = -Int128{kSignBit};
    for (std::uint64_t& key : column_.keys)
      key = has_labels() ? ranks[key] : key - static_cast<std::uint64_t>(column_.origin);
    return std::move(column_);
  }

 private:
  [[nodiscard]] Int128 integer(std::uint64_t key) const {
    return is_signed_ ? Int128{static_cast<std::int64_t>(key)} : Int128{key};
  }

  TableColumn column_;
  bool is_signed_ = false;
  std::map<std::string, std::uint64_t, std::less<>> places_;
};

void finish(std::vector<ColumnBuilder>& builders, std::size_t rows, StreamTable& table) {
  for (ColumnBuilder& builder : builders) table.columns.push_back(builder.finish(rows));
  // Negative values in one column must not set it apart from the others.
  const bool is_signed =
      std::ranges::any_of(table.columns, [](const TableColumn& c) { return c.origin < 0; });
  for (TableColumn& column : table.columns) {
    if (!is_signed || column.kind != TableColumn::Kind::integers || column.origin < 0 ||
        std::ranges::any_of(column.keys, [](std::uint64_t key) { return key >= kSignBit; })) {
      continue;
    }
    column.origin = -Int128{kSignBit};
    for (std::uint64_t& key : column.keys) key += kSignBit;
  }
}

void require_few_columns(const std::string& name, std::size_t columns) {
  if (columns > kMostColumns) {
    refuse("{} has {} columns, and the limit is {}; if its rows are the streams, transpose it",
           name, columns, kMostColumns);
  }
}

std::optional<StreamTable> read_matrix(TableBytes& bytes, std::uint64_t most_cells) {
  if (bytes.shape.size() != 2 || bytes.shape[1] < 2) return std::nullopt;
  const std::size_t width = bytes.shape[1];
  require_few_columns(bytes.stream->name(), width);
  const BinaryType type = *bytes.type;
  std::vector<ColumnBuilder> builders;
  builders.reserve(width);
  for (std::size_t j = 0; j < width; ++j)
    builders.emplace_back("column " + column_label(j, {}), TableColumn::Kind::integers);
  std::string row(width * type.bytes, '\0');
  std::size_t rows = 0;
  for (; rows < most_cells / width && bytes.stream->read(row) == row.size(); ++rows) {
    for (std::size_t j = 0; j < width; ++j) {
      const char* const cell = &row[j * type.bytes];
      const double real = type.kind == BinaryType::Kind::real ? decode_real(cell, type) : 0;
      if (type.kind != BinaryType::Kind::real) {
        builders[j].add(decode_integer(cell, type));
      } else if (std::abs(real) < 0x1p53 && real == std::floor(real)) {
        builders[j].add(static_cast<Int128>(real));
      } else {
        builders[j].add(real);
      }
    }
  }
  StreamTable table{.reading = type.description(), .has_more_rows = rows < bytes.shape[0]};
  finish(builders, rows, table);
  return table;
}

class TextTable {
 public:
  explicit TextTable(TableBytes& bytes, const Opening& opening)
      : text_{std::move(bytes.stream), CellReader::Content::reals, opening.column} {}

  std::optional<StreamTable> read(std::uint64_t most_cells) {
    if (text_.sample().empty())
      refuse("{} holds no values; write a table with a stream in each column", text_.name());
    if (text_.is_one_list() || text_.sample().size() < 2 || text_.width() < 2) return std::nullopt;
    require_few_columns(text_.name(), text_.width());
    kept_ = value_columns(text_, Labels::repeated);
    if (kept_.size() < 2) {
      refuse(
          "{} has {} columns, of which {} holds a stream; write at least two of plain numbers that "
          "do not rise steadily, or of labels that recur",
          text_.name(), text_.width(), kept_.empty() ? "none" : "only one");
    }
    StreamTable table;
    start(table);
    std::size_t rows = 0;
    while (rows < most_cells / kept_.size() && add_row(table)) ++rows;
    table.has_more_rows = !text_.next_line().empty();
    table.reading = text_.reading();
    finish(builders_, rows, table);
    return table;
  }

 private:
  void start(StreamTable& table) {
    std::vector<bool> is_numeric(text_.width());
    for (const std::size_t j : kept_) is_numeric[j] = is_numeric_column(text_, j);
    const auto recurs = [&](const Fields& row, std::size_t j) {
      return std::ranges::any_of(text_.body(), [&](const Fields& other) {
        return j < other.size() && other[j] == row[j];
      });
    };
    const auto is_value = [&](const Fields& row, std::size_t j) {
      return is_numeric[j] ? is_number_token(row[j], 10, text_.has_decimal_commas())
                           : recurs(row, j);
    };
    // A few columns of small integers may start with 0, 1, 2 by chance.
    const auto is_numbering = [&](const Fields& row) {
      if (!numbers_columns(row)) return false;
      return row.size() != text_.width() || row.size() > 4 || row[0].empty() ||
             !std::ranges::all_of(kept_, [&](std::size_t j) { return recurs(row, j); });
    };
    std::vector<std::string> names;
    std::size_t header = 0;
    for (const Fields& row : text_.sample().first(text_.sample().size() / 2)) {
      if (row.size() == text_.width() && !is_numbering(row) &&
          std::ranges::any_of(kept_, [&](std::size_t j) { return is_value(row, j); })) {
        break;
      }
      ++header;
      names.assign(row.begin(), row.end());
      if (names.size() + 1 == text_.width()) names.emplace(names.begin());
      if (numbers_columns(row)) break;
    }
    if (names.size() != text_.width()) names.clear();
    text_.skip_header(header);
    std::vector<std::string> left_out;
    for (std::size_t j = 0; j < text_.width(); ++j) {
      if (!std::ranges::binary_search(kept_, j)) {
        left_out.push_back(column_label(j, names));
        continue;
      }
      builders_.emplace_back("column " + column_label(j, names), is_numeric[j]
                                                                     ? TableColumn::Kind::integers
                                                                     : TableColumn::Kind::labels);
    }
    if (left_out.empty()) return;
    left_out.resize(std::min<std::size_t>(left_out.size(), 8));
    table.notes.push_back(
        fmt::format("Left out, as they number or name the rows: column {}.", join(left_out, ", ")));
  }

  bool add_row(StreamTable& table) {
    const std::string_view line = text_.next_line();
    if (line.empty()) return false;
    text_.split(line, cells_);
    if (cells_.size() <= kept_.back()) {
      if (!text_.was_last_line()) {
        text_.refuse_line(
            fmt::format("the row has {} values, and others have {}; cut all streams to one length",
                        cells_.size(), text_.width()));
      }
      table.notes.emplace_back("The last line is not a whole row, and was left out.");
      return false;
    }
    for (std::size_t i = 0; i < kept_.size(); ++i) add_cell(builders_[i], cells_[kept_[i]]);
    return true;
  }

  void add_cell(ColumnBuilder& builder, std::string_view cell) const {
    if (builder.has_labels()) {
      if (!builder.add(cell))
        text_.refuse_line(fmt::format(
            "a column has over {} different labels; write them as numbers", kMostLabels));
    } else if (const auto integer = parse_integer_token(cell, 10, text_.has_decimal_commas())) {
      builder.add(integer->negative ? -Int128{integer->magnitude} : Int128{integer->magnitude});
    } else if (const auto real = parse_real_token(cell, text_.has_decimal_commas())) {
      builder.add(*real);
    } else {
      text_.refuse_line(excerpt(cell) + " is not a number; correct it or put # before the line");
    }
  }

  CellReader text_;
  std::vector<std::size_t> kept_;
  std::vector<ColumnBuilder> builders_;
  Fields cells_;
};

}  // namespace

std::uint64_t key_of_real(double value) {
  const auto bits = std::bit_cast<std::uint64_t>(std::isnan(value) ? std::nan("") : value + 0.0);
  return bits >= kSignBit ? ~bits : bits | kSignBit;
}

double real_of_key(std::uint64_t key) {
  return std::bit_cast<double>(key >= kSignBit ? key ^ kSignBit : ~key);
}

std::string TableColumn::text_of(std::uint64_t key) const {
  if (kind == Kind::labels) return excerpt(labels[key]);
  return kind == Kind::reals ? fmt::format("{}", real_of_key(key))
                             : fmt::format("{}", origin + key);
}

std::optional<StreamTable> read_stream_table(const SourceSpec& spec, const Opening& opening,
                                             std::uint64_t most_cells) {
  TableBytes bytes = open_table_bytes(spec, opening, BinaryType{});
  auto table =
      bytes.type ? read_matrix(bytes, most_cells) : TextTable{bytes, opening}.read(most_cells);
  if (table) {
    table->reading = fmt::format("{}{}: {} streams, one in each column", bytes.container,
                                 table->reading, table->columns.size());
  }
  return table;
}

}  // namespace rngscope
