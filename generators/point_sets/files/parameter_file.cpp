#include "rngscope/generators/point_sets/files/parameter_file.hpp"

#include <algorithm>

#include "rngscope/core/digits.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"
#include "rngscope/generators/point_sets/files/parameter_header.hpp"
#include "rngscope/generators/point_sets/net_points.hpp"

namespace rngscope {
namespace {

struct Row {
  std::size_t line = 0;
  std::vector<std::uint64_t> values;
};

/// The lines of whole numbers, read from the front.
class Rows {
 public:
  Rows(TextLines& lines, std::size_t first_line) : lines_{lines} {
    constexpr std::size_t kMaxValuesInRow = 3 + 64;
    constexpr std::size_t kMaxHeaderRows = 4;
    while (const auto line = lines.next()) {
      const auto words = split_tokens(line->text);
      if (line->number < first_line || words.empty()) continue;
      if (to_lower(line->text).find("interlacing") != std::string::npos) {
        lines.refuse_line(line->number, "interlaced rules are not supported; export the matrices");
      }
      if (words.size() > kMaxValuesInRow || rows_.size() == kMaxPointDimension + kMaxHeaderRows) {
        lines.refuse_line(line->number, fmt::format("a file of parameters has at most 64 columns "
                                                    "and {} dimensions",
                                                    kMaxPointDimension));
      }
      rows_.push_back({line->number, std::vector<std::uint64_t>(words.size())});
      for (std::size_t i = 0; i < words.size(); ++i) {
        rows_.back().values[i] = whole_number(words[i], line->number);
      }
    }
  }

  [[nodiscard]] std::span<const Row> left() const { return std::span{rows_}.subspan(taken_); }

  /// The next line, which must be one number in [min, max].
  std::uint64_t take(std::string_view what, std::uint64_t min, std::uint64_t max) {
    if (left().empty()) refuse("{} ends before {}; is it cut short?", lines_.name(), what);
    const Row& row = rows_[taken_++];
    require(row, row.values.size() == 1 && row.values[0] >= min && row.values[0] <= max,
            fmt::format("{}, one number from {} to {}", what, min, max));
    return row.values[0];
  }
  std::size_t take_dimension() { return take("the dimension", 1, kMaxPointDimension); }
  unsigned take_base(const ParameterHeader& header) {
    return header.has_base_line ? static_cast<unsigned>(take("the base", 2, kMaxNetBase)) : 2;
  }

  void require_left(std::size_t count) const {
    if (left().size() == count) return;
    refuse(
        "{}: its header calls for {} lines of parameters, but {} follow; correct the dimension, "
        "or fetch the file again",
        lines_.name(), count, left().size());
  }
  std::vector<std::uint64_t> take_vector(std::size_t dimension) {
    require_left(dimension);
    std::vector<std::uint64_t> z(dimension);
    for (auto& component : z) component = take("a component", 0, ~std::uint64_t{0});
    return z;
  }

  void require(const Row& row, bool condition, std::string_view expected) const {
    if (!condition) lines_.refuse_line(row.line, fmt::format("expected {}", expected));
  }
  /// Puts the file, and the line if there is one, before the message of a check that fails.
  template <class Check>
  auto blaming(std::optional<std::size_t> line, Check check) const {
    try {
      return check();
    } catch (const Error& error) {
      if (line) lines_.refuse_line(*line, error.what());
      refuse("{}: {}", lines_.name(), error.what());
    }
  }

 private:
  [[nodiscard]] std::uint64_t whole_number(std::string_view word, std::size_t line) const {
    const auto value = parse_integer_token(word, 10, false);
    if (!value || value->negative || value->padded) {
      lines_.refuse_line(line, fmt::format("{} is not a whole number below 2^64, written in full; "
                                           "start comments with #",
                                           excerpt(word)));
    }
    return value->magnitude;
  }

  const TextLines& lines_;
  std::vector<Row> rows_;
  std::size_t taken_ = 0;
};

LatticeRule read_lattice(Rows& rows) {
  const std::size_t s = rows.take_dimension();
  const std::uint64_t n = rows.take("the number of points", 1, kMaxPoints);
  return {n, rows.take_vector(s)};
}

/// Kuo's names are like lattice-32001-1024-1048576.3600: the least and the greatest n, then s.
std::uint64_t size_in_name(std::string_view file_name) {
  const auto parts = split(file_name, '-');
  if (parts.size() < 3) return 0;
  const auto size = parse_integer_token(parts.back().substr(0, parts.back().find('.')), 10, false);
  return size && size->magnitude <= kMaxPoints ? size->magnitude : 0;
}

LatticeRule read_kuo_lattice(const Rows& rows, std::string_view file_name) {
  LatticeRule rule{size_in_name(file_name)};
  for (const Row& row : rows.left()) {
    rows.require(row, row.values.size() == 2 && row.values[0] == rule.z.size() + 1,
                 fmt::format("{} and that component of the vector", rule.z.size() + 1));
    rule.z.push_back(row.values[1]);
  }
  // A number that some component reaches is part of a name, and not n.
  if (std::ranges::max(rule.z) >= rule.n) rule.n = 0;
  return rule;
}

DigitalNet read_net(Rows& rows, const ParameterHeader& header) {
  DigitalNet net{rows.take_base(header)};
  const std::size_t s = rows.take_dimension();
  // The specification asks for the number of columns here, but LDData's files give base^columns.
  const std::uint64_t extent = rows.take("the number of columns or points", 1, ~std::uint64_t{0});
  net.digits = static_cast<int>(rows.take("the number of rows", 1, 64));
  rows.require_left(s);
  const std::size_t first_width = rows.left().front().values.size();
  const std::size_t columns = extent == first_width ? extent : digits_needed(extent, net.base);
  net.matrices.reserve(s);
  for (const Row& row : rows.left()) {
    rows.require(
        row, row.values.size() == columns,
        fmt::format("a matrix of as many columns as the header says, not {}", row.values.size()));
    net.matrices.push_back(row.values);
  }
  rows.blaming(std::nullopt, [&] { check_net(net); });
  return net;
}

DigitalNet read_polynomial_lattice(Rows& rows, const ParameterHeader& header) {
  const unsigned base = rows.take_base(header);
  const std::size_t s = rows.take_dimension();
  const std::uint64_t degree = rows.take("the degree", 1, digits_needed(kMaxPoints + 1, base) - 1);
  const std::uint64_t n = integer_power(base, static_cast<int>(degree));
  const std::uint64_t modulus = rows.take("the modulus", n, 2 * n - 1);
  const std::vector<std::uint64_t> z = rows.take_vector(s);
  return rows.blaming(std::nullopt, [&] { return polynomial_lattice(base, modulus, z); });
}

std::vector<SobolDirections> read_sobol(Rows& rows) {
  // Coordinate 2 also has one number, so the dimension is there if two such lines lead.
  const auto all = rows.left();
  if (all.size() < 2 || all[1].values.size() == 1) rows.require_left(rows.take_dimension() - 1);
  if (rows.left().size() >= kBuiltInSobolDimensions) {
    rows.require(
        rows.left()[kBuiltInSobolDimensions - 1], false,
        "no more coordinates; further ones need the Joe-Kuo format, with their polynomials");
  }
  std::vector<SobolDirections> directions = joe_kuo_directions(rows.left().size() + 1);
  for (std::size_t j = 1; j < directions.size(); ++j) {
    const Row& row = rows.left()[j - 1];
    directions[j].initial = row.values;
    rows.blaming(row.line, [&] { check_directions(directions[j], j + 1); });
  }
  return directions;
}

std::vector<SobolDirections> read_joe_kuo(Rows& rows) {
  if (rows.left().empty() || rows.left()[0].values.size() == 1) {
    rows.require_left(rows.take_dimension() - 1);
  }
  std::vector<SobolDirections> directions(1);
  for (const Row& row : rows.left()) {
    const auto& values = row.values;
    const std::size_t coordinate = directions.size() + 1;
    const std::size_t degree = values.size() - 3;
    rows.require(row,
                 values.size() > 3 && values[0] == coordinate && values[1] == degree &&
                     degree <= kPointBits && values[2] >> (degree - 1) == 0,
                 fmt::format("{}, a degree d, coefficients below 2^(d-1), and d direction numbers",
                             coordinate));
    directions.push_back(
        {std::uint64_t{1} << degree | values[2] << 1 | 1, {values.begin() + 3, values.end()}});
    rows.blaming(row.line, [&] { check_directions(directions.back(), coordinate); });
  }
  return directions;
}

}  // namespace

std::optional<ParameterFile> read_parameter_file(TextLines& lines, std::string_view file_name) {
  const auto header = recognize_parameter_file(lines);
  if (!header) return std::nullopt;
  Rows rows{lines, header->first_data_line};
  const auto file = [&](std::string description, auto parameters) {
    return ParameterFile{std::move(description), std::move(parameters), header->size,
                         header->notes};
  };
  switch (header->format) {
    case ParameterFormat::lattice:
      return file("rank-1 lattice", read_lattice(rows));
    case ParameterFormat::kuo_lattice:
      return file("rank-1 lattice", read_kuo_lattice(rows, file_name));
    case ParameterFormat::digital_net:
      return file("digital net", read_net(rows, *header));
    case ParameterFormat::polynomial_lattice:
      return file("polynomial lattice", read_polynomial_lattice(rows, *header));
    case ParameterFormat::sobol:
      return file("Sobol' points", read_sobol(rows));
    case ParameterFormat::joe_kuo:
      break;
  }
  return file("Sobol' points", read_joe_kuo(rows));
}

}  // namespace rngscope
