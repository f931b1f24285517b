#include "rngscope/generators/laws/weights.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/data_source.hpp"
#include "rngscope/generators/inputs/tables/cell_reader.hpp"
#include "rngscope/generators/inputs/tables/table_columns.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMostOutcomes = std::size_t{1} << 20;

/// `outcomes` may be empty, for 0, 1, 2...
Weights settled(std::vector<double> weights, std::vector<std::string> outcomes,
                const std::vector<std::optional<double>>& numbers, const std::string& what) {
  if (!outcomes.empty() && outcomes.size() != weights.size())
    refuse("{}: give one value for each of the {} probabilities", what, weights.size());
  if (std::ranges::count(numbers, std::optional<double>{}) > 0) {
    if (std::set(outcomes.begin(), outcomes.end()).size() < outcomes.size() ||
        std::ranges::count(outcomes, "") > 0)
      refuse("{}: a name is empty or given twice; give each outcome its own", what);
    return {.weights = std::move(weights), .names = std::move(outcomes)};
  }
  std::vector<std::pair<double, double>> rows(weights.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    rows[i] = {numbers.empty() ? static_cast<double>(i) : *numbers[i], weights[i]};
  std::ranges::sort(rows);
  Weights law;
  for (const auto& [value, weight] : rows) {
    if (!law.values.empty() && value == law.values.back())
      refuse("{}: the value {} is given twice; add up its probabilities", what, value);
    law.values.push_back(value);
    law.weights.push_back(weight);
  }
  return law;
}

std::optional<double> finite_number(std::string_view text, bool decimal_comma) {
  const auto value = parse_real_token(text, decimal_comma);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

/// Also 25% and 1/6.
std::optional<double> weight_in(std::string_view cell, bool decimal_comma) {
  if (cell.ends_with('%')) {
    const auto percent = finite_number(trim(cell.substr(0, cell.size() - 1)), decimal_comma);
    return percent ? std::optional{*percent / 100} : std::nullopt;
  }
  const std::size_t slash = cell.find('/');
  const auto above = finite_number(cell.substr(0, slash), decimal_comma);
  if (slash == cell.npos || !above) return above;
  const auto below = finite_number(cell.substr(slash + 1), decimal_comma);
  return below && *below > 0 ? std::optional{*above / *below} : std::nullopt;
}

bool is_one_of(std::string_view cell, std::string_view words) {
  const std::string word = to_lower(trim(cell));
  return std::ranges::count(split(words, ' '), word) > 0;
}

/// Rows of an outcome and its weight, after any row number; or of weights alone.
class WeightTable {
 public:
  explicit WeightTable(std::unique_ptr<ByteStream> stream)
      : text_{std::move(stream), CellReader::Content::reals}, width_{text_.width()} {}

  Weights read() {
    if (width_ == 0 || width_ > 3) refuse_shape();
    Fields cells;
    for (std::string_view line; !(line = text_.next_line()).empty();) {
      text_.split(line, cells);
      if (!weights_.empty() || !take_title(cells)) take_row(cells);
    }
    drop_total();
    if (std::ranges::count(weights_, 0.0) == std::ssize(weights_))
      refuse("table: {} has no probability above 0; end each line with one", text_.name());
    // Probabilities along one line would be taken for a value and its weight.
    if (weights_.size() == 1 && width_ > 1 && weights_[0] != 1) refuse_shape();
    return settled(std::move(weights_), std::move(outcomes_), numbers_, "table: " + text_.name());
  }

 private:
  [[noreturn]] void refuse_shape() const {
    refuse(
        "table: {} must have a value and its probability on each line, or one probability a line",
        text_.name());
  }

  [[nodiscard]] std::optional<double> number(std::string_view cell) const {
    return finite_number(cell, text_.has_decimal_commas());
  }

  bool take_title(const Fields& cells) {
    constexpr std::string_view kWeightWords =
        "p prob probability pmf mass weight count freq frequency";
    if (cells.empty()) return true;
    if (cells.size() == width_ && weight_in(cells.back(), text_.has_decimal_commas())) return false;
    if (cells.size() > 1 && number(cells[0])) return false;
    if (cells.size() < 2) return true;
    has_weight_first_ =
        is_one_of(cells[cells.size() - 2], kWeightWords) && !is_one_of(cells.back(), kWeightWords);
    if (width_ == 3 && cells.size() == 3 && !cells[0].empty() &&
        !is_one_of(cells[0], "index id row no n #"))
      text_.refuse_line("the table has three columns; keep the value and its probability");
    return true;
  }

  void take_row(const Fields& cells) {
    const bool is_swapped = has_weight_first_ && width_ > 1;
    const auto weight = cells.size() == width_ ? weight_in(cells[width_ - (is_swapped ? 2 : 1)],
                                                           text_.has_decimal_commas())
                                               : std::nullopt;
    if (cells.size() != width_)
      text_.refuse_line("the rows differ in length; give each a value and its probability");
    if (!weight || *weight < 0)
      text_.refuse_line("the probability or weight is not a number of at least 0; correct it");
    if (weights_.size() == kMostOutcomes)
      text_.refuse_line(fmt::format("a table has at most {} rows", kMostOutcomes));
    if (width_ == 3) require_row_number(number(cells[0]));
    weights_.push_back(*weight);
    if (width_ == 1) return;
    outcomes_.emplace_back(cells[width_ - (is_swapped ? 1 : 2)]);
    numbers_.push_back(number(outcomes_.back()));
  }

  void require_row_number(std::optional<double> given) {
    if (weights_.empty() && given == 1) first_row_number_ = 1;
    if (given != static_cast<double>(first_row_number_ + weights_.size()))
      text_.refuse_line("the table has three columns; keep the value and its probability");
  }

  /// The last row of a spreadsheet may add up the others.
  void drop_total() {
    if (outcomes_.size() < 2 || !is_one_of(outcomes_.back(), "total sum")) return;
    const double others = std::accumulate(weights_.begin(), weights_.end() - 1, 0.0);
    if (std::abs(others - weights_.back()) > 0.02 * others) return;
    weights_.pop_back();
    outcomes_.pop_back();
    numbers_.pop_back();
  }

  CellReader text_;
  std::size_t width_;
  bool has_weight_first_ = false;
  std::size_t first_row_number_ = 0;
  std::vector<double> weights_;
  std::vector<std::string> outcomes_;
  std::vector<std::optional<double>> numbers_;
};

Weights read_table(const std::string& path) {
  TableBytes bytes = open_table_bytes("file:" + path, {});
  if (bytes.type)
    refuse("table: {} is not text; write a value and its probability on each line", excerpt(path));
  return WeightTable{std::move(bytes.stream)}.read();
}

}  // namespace

Weights read_weights(const Spec& spec) {
  if (spec.name() == "table") return read_table(std::string{spec.text("path")});
  std::vector<std::string> outcomes;
  std::vector<std::optional<double>> numbers;
  for (const auto item :
       spec.has("values") ? split(spec.text("values"), '/') : std::vector<std::string_view>{}) {
    outcomes.emplace_back(trim(item));
    try {
      numbers.emplace_back(parse_real(item, "values"));
    } catch (const Error&) {
      numbers.emplace_back();
    }
  }
  return settled(spec.reals("p"), std::move(outcomes), numbers, "discrete");
}

std::optional<std::filesystem::path> file_of_law(std::string_view spec) {
  if (Spec::name_of(spec) != "table") return std::nullopt;
  try {
    return Spec{spec}.text("path");
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace rngscope
