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

/// Rows of an outcome and its weight, after any row number; or of weights alone.
Weights read_table(const std::string& path) {
  TableBytes bytes = open_table_bytes("file:" + path, {});
  if (bytes.type)
    refuse("table: {} is not text; write a value and its probability on each line", excerpt(path));
  CellReader text{std::move(bytes.stream), CellReader::Content::reals};
  const std::size_t width = text.width();
  if (width == 0 || width > 3)
    refuse("table: {} must have a value and its probability on each line, or probabilities alone",
           text.name());
  std::vector<double> weights;
  std::vector<std::string> outcomes;
  std::vector<std::optional<double>> numbers;
  Fields cells;
  for (std::string_view line; !(line = text.next_line()).empty();) {
    text.split(line, cells);
    const auto weight = cells.size() == width
                            ? finite_number(cells.back(), text.has_decimal_commas())
                            : std::nullopt;
    const bool is_title =
        !weight && !(cells.size() > 1 && finite_number(cells[0], text.has_decimal_commas()));
    if (weights.empty() && is_title) continue;
    if (!weight || *weight < 0)
      text.refuse_line("the row does not end in a probability or weight; correct it");
    if (weights.size() == kMostOutcomes)
      text.refuse_line(fmt::format("a table has at most {} rows", kMostOutcomes));
    weights.push_back(*weight);
    if (width == 1) continue;
    outcomes.emplace_back(cells[width - 2]);
    numbers.push_back(finite_number(outcomes.back(), text.has_decimal_commas()));
  }
  if (weights.empty())
    refuse("table: {} has no probabilities; end each line with one", text.name());
  return settled(std::move(weights), std::move(outcomes), numbers, "table: " + text.name());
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
