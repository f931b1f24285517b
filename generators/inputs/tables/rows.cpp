#include "rngscope/generators/inputs/tables/rows.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/binary.hpp"
#include "rngscope/generators/inputs/data_source.hpp"
#include "rngscope/generators/inputs/tables/cell_reader.hpp"
#include "rngscope/generators/inputs/tables/table_columns.hpp"
#include "rngscope/generators/inputs/text/quick_reals.hpp"
#include "rngscope/generators/partial_read.hpp"

namespace rngscope {
namespace {

[[noreturn]] void refuse_width(const std::string& name, std::size_t found, std::size_t wanted) {
  refuse(
      "{} has rows of {} values, and the law's rows have {}; change the law, or write one draw a "
      "line and nothing else",
      name, found, wanted);
}

class TextRows final : public RealReader {
 public:
  TextRows(std::unique_ptr<ByteStream> stream, const Opening& opening, const RowShape& shape)
      : text_{std::move(stream),
              shape.are_integers ? CellReader::Content::integers : CellReader::Content::reals,
              opening.column},
        shape_{shape},
        separators_{text_.has_decimal_commas()} {
    if (!text_.sample().empty()) {
      choose_columns();
      if (shape.items > 0) learn_item_names();
      text_.skip_header(header_rows());
    }
    reading_ = text_.reading() + (is_list_ ? ", cut into rows of " : ", rows of ") +
               std::to_string(shape.width) + (are_letters_ ? " characters" : "");
    if (!is_list_ && !are_letters_ && text_.width() > shape.width)
      reading_ += fmt::format(", of {} columns; the rest number or label the rows", text_.width());
    if (!names_.empty())
      reading_ +=
          fmt::format(", of items from {} to {}", excerpt(names_.front()), excerpt(names_.back()));
  }

  [[nodiscard]] const std::vector<std::string>& item_names() const { return names_; }

  std::size_t fill(std::span<double> values) override {
    std::size_t filled = 0;
    try {
      while (filled < values.size() && (next_ < row_.size() || read_line())) {
        const std::size_t count = std::min(values.size() - filled, row_.size() - next_);
        std::copy_n(row_.begin() + next_, count, values.begin() + filled);
        next_ += count;
        filled += count;
      }
    } catch (const Error& error) {
      throw PartialRead{error, filled};
    }
    return filled;
  }

 private:
  [[nodiscard]] std::optional<double> number(std::string_view cell) const {
    return parse_real_token(cell, text_.has_decimal_commas());
  }

  void choose_columns() {
    const std::size_t found = text_.width();
    const auto is_word_of_items = [this](const Fields& row) {
      return row.size() == 1 && row[0].size() == shape_.width &&
             (shape_.items <= 10 || !number(row[0]));
    };
    are_letters_ =
        shape_.items > 0 && shape_.width > 1 && std::ranges::all_of(text_.body(), is_word_of_items);
    // An unnamed first column is the index that pandas and R write.
    if (const Fields& names = text_.sample()[0];
        found == shape_.width && names.size() == found && names[0].empty())
      refuse_width(text_.name(), found - 1, shape_.width);
    if (are_letters_ || found == shape_.width) return;
    if (found > shape_.width) {
      kept_ = value_columns(text_, shape_.items > 0 ? Labels::repeated : Labels::none);
      if (kept_.size() != shape_.width) kept_ = value_columns(text_, Labels::none);
      if (kept_.size() == shape_.width) return;
    }
    const bool is_wrapped =
        text_.has_brackets() &&
        std::ranges::any_of(text_.body(), [&](const Fields& row) { return row.size() != found; });
    is_list_ = found == 1 || text_.is_one_list() || is_wrapped ||
               (text_.sample().size() <= 2 && found > 2 * shape_.width);
    if (!is_list_) refuse_width(text_.name(), kept_.empty() ? found : kept_.size(), shape_.width);
    kept_.clear();
  }

  /// The cells of a line that belong to the draw.
  void narrow(Fields& cells) const {
    if (are_letters_ && cells.size() == 1) {
      const std::string_view word = cells[0];
      cells.resize(word.size());
      for (std::size_t i = 0; i < word.size(); ++i) cells[i] = word.substr(i, 1);
    } else if (!kept_.empty() && cells.size() == text_.width()) {
      for (std::size_t i = 0; i < kept_.size(); ++i) cells[i] = cells[kept_[i]];
      cells.resize(kept_.size());
    } else if (!kept_.empty()) {
      cells.clear();
    }
  }

  void learn_item_names() {
    const auto is_plain = [this](std::string_view cell) {
      const auto value = number(cell);
      return value >= 0.0 && value <= static_cast<double>(shape_.items) &&
             *value == std::floor(*value);
    };
    Fields cells;
    for (Fields row : text_.body()) {
      narrow(row);
      cells.insert(cells.end(), row.begin(), row.end());
    }
    if (std::ranges::all_of(cells, is_plain)) return;
    const std::unordered_set<std::string_view> distinct{cells.begin(), cells.end()};
    if (distinct.size() != shape_.items) {
      if (2 * std::ranges::count_if(cells, [&](auto cell) { return number(cell).has_value(); }) >
          std::ssize(cells))
        return;
      refuse(
          "the first rows of {} name {} different items, and the law has {}; change n, or number "
          "the items from 0 or 1",
          text_.name(), distinct.size(), shape_.items);
    }
    names_.assign(distinct.begin(), distinct.end());
    std::ranges::sort(names_, {}, [this](const std::string& name) {
      const double value = number(name).value_or(HUGE_VAL);
      return std::pair{std::isnan(value) ? HUGE_VAL : value, std::string_view{name}};
    });
    for (const std::string& name : names_) places_.emplace(name, places_.size());
  }

  [[nodiscard]] std::size_t header_rows() const {
    const auto is_value = [this](std::string_view cell) {
      return names_.empty() ? number(cell).has_value() : places_.contains(cell);
    };
    std::size_t rows = 0;
    for (Fields row : text_.sample().first(text_.sample().size() / 2)) {
      // pandas names its columns 0, 1, 2..., and a program may print its deck before it shuffles.
      const bool is_numbering = !is_list_ && numbers_columns(row);
      narrow(row);
      const auto values = std::ranges::count_if(row, is_value);
      const bool is_draw = is_list_ || row.size() == shape_.width
                               ? 2 * values > std::ssize(row)
                               : !row.empty() && values == std::ssize(row);
      if (is_draw && !is_numbering) break;
      ++rows;
      if (is_numbering) break;
    }
    return rows;
  }

  /// False if the line has anything but plain numbers.
  bool read_plain_numbers(std::string_view line) {
    row_.resize(is_list_ ? line.size() / 2 + 1 : shape_.width + 1);
    double* to = row_.data();
    const double* const limit = to + row_.size();
    const char* const end = line.data() + line.size();
    // A line is followed by a separator, which ends every loop.
    for (const char* at = line.data(); at < end && to < limit; ++at) {
      if (separators_(*at)) continue;
      const char* const first = at;
      std::int64_t digits = 0;
      for (; is_digit(*at) && at - first < 15; ++at) digits = 10 * digits + (*at - '0');
      *to = static_cast<double>(digits);
      if (!separators_(*at)) {
        at = read_real(first, end, *to);
        if (!separators_(*at)) return false;
      }
      ++to;
    }
    row_.resize(to - row_.data());
    return is_list_ || row_.size() == shape_.width;
  }

  bool read_line() {
    next_ = 0;
    const std::string_view line = text_.next_line();
    if (line.empty()) return row_.clear(), false;
    if (names_.empty() && kept_.empty() && !are_letters_ && !text_.has_decimal_commas() &&
        read_plain_numbers(line)) {
      return true;
    }
    row_.clear();
    text_.split(line, cells_);
    const std::size_t found = cells_.size();
    narrow(cells_);
    if (!is_list_ && cells_.size() != shape_.width) {
      if (text_.was_last_line()) {
        add_note("The last line is not a whole row, and was left out.");
        return false;
      }
      text_.refuse_line(fmt::format(
          "the row has {} values, and others have {}; correct it or put # before it",
          are_letters_ ? cells_.size() : found, are_letters_ ? shape_.width : text_.width()));
    }
    std::vector<double> values(cells_.size());
    std::ranges::transform(cells_, values.begin(),
                           [this](std::string_view cell) { return value_of(cell); });
    row_ = std::move(values);
    return true;
  }

  [[nodiscard]] double value_of(std::string_view cell) const {
    if (!names_.empty()) {
      const auto place = places_.find(cell);
      return place == places_.end() ? std::nan("") : static_cast<double>(place->second);
    }
    const auto value = number(cell);
    if (!value)
      text_.refuse_line(excerpt(cell) + " is not a number; correct it or put # before the line");
    return *value;
  }

  CellReader text_;
  RowShape shape_;
  Separators separators_;
  bool is_list_ = false;
  bool are_letters_ = false;       ///< A row is one word, as "CAB" is.
  std::vector<std::size_t> kept_;  ///< Empty if every column is.
  std::vector<std::string> names_;
  std::unordered_map<std::string_view, std::size_t> places_;
  Fields cells_;
  std::vector<double> row_;
  std::size_t next_ = 0;
};

}  // namespace

Rows open_rows(const SourceSpec& spec, const Opening& opening, const RowShape& shape) {
  TableBytes table = open_table_bytes(spec, opening);
  Rows rows;
  if (table.type) {
    if (table.shape.size() > 1 && table.shape.back() != shape.width && table.shape.back() != 1)
      refuse_width(table.stream->name(), table.shape.back(), shape.width);
    rows.cells = read_binary_reals(std::move(table.stream), *table.type);
  } else {
    auto text = std::make_unique<TextRows>(std::move(table.stream), opening, shape);
    rows.item_names = text->item_names();
    rows.cells = std::move(text);
  }
  rows.cells->wrap(table.container);
  rows.cells->set_seed(table.seed);
  return rows;
}

}  // namespace rngscope
