#include "rngscope/generators/point_sets/registry.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "rngscope/core/digits.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/point_sets/files/point_file.hpp"
#include "rngscope/generators/point_sets/lattice_points.hpp"
#include "rngscope/generators/point_sets/net_matrices.hpp"
#include "rngscope/generators/point_sets/net_points.hpp"
#include "rngscope/generators/point_sets/simple_points.hpp"

namespace rngscope {
namespace {

std::uint64_t size_of(const Spec& spec) { return spec.integer("n", 1, kMaxPoints); }
std::size_t dimension_of(const Spec& spec) { return spec.integer("s", 1, kMaxPointDimension); }
std::uint64_t skip_of(const Spec& spec) {
  return spec.has("skip") ? spec.integer("skip", 0, kMaxPoints - size_of(spec)) : 0;
}
/// The points that a sequence must have, the skipped ones included.
std::uint64_t length_of(const Spec& spec) { return size_of(spec) + skip_of(spec); }
unsigned base_of(const Spec& spec, unsigned fallback) {
  return static_cast<unsigned>(spec.integer_or("base", fallback, 2, kMaxNetBase));
}

std::vector<std::uint64_t> vector_of(const Spec& spec) {
  auto z = spec.integers("z");
  if (z.size() > kMaxPointDimension) {
    refuse("{} has more than {} components", spec.label("z"), kMaxPointDimension);
  }
  return z;
}

PointSetPtr make_sobol(const Spec& spec, std::uint64_t /*seed*/) {
  const std::uint64_t n = length_of(spec);
  const std::size_t s = dimension_of(spec);
  const int m = digits_needed(n, 2);
  const bool index_first = spec.choice<bool>("first", {{"sobol", false}, {"index", true}});
  if (index_first && (n != integer_power(2, m) || skip_of(spec) != 0 || s < 2)) {
    refuse("sobol: first=index needs n to be a power of 2, s at least 2, and no skip");
  }
  const std::size_t count = index_first ? s - 1 : s;
  const auto file = spec.find("file");
  DigitalNet net =
      sobol_net(file ? read_sobol_file(std::string{*file}, count) : joe_kuo_directions(count), m);
  if (index_first) net = with_index_coordinate(std::move(net));
  const bool gray = spec.has("order")
                        ? spec.choice<bool>("order", {{"gray", true}, {"natural", false}})
                        : !index_first;
  if (gray) net = in_gray_order(std::move(net));
  return net_points(std::move(net), n,
                    index_first ? "i/n, then Sobol' coordinates" : "Sobol' points");
}

PointSetPtr make_faure(const Spec& spec, std::uint64_t /*seed*/) {
  const std::size_t s = dimension_of(spec);
  auto least_base = static_cast<unsigned>(std::max<std::size_t>(s, 2));
  while (least_prime_factor(least_base) != least_base) ++least_base;
  const unsigned base = base_of(spec, least_base);
  const std::uint64_t n = length_of(spec);
  const DigitalNet net = faure_net(base, s, digits_needed(n, base));
  check_net(net);
  return net_points(net, n, fmt::format("Faure points in base {}", base));
}

PointSetPtr make_net(const Spec& spec, std::uint64_t /*seed*/) {
  const auto columns = spec.integers("columns");
  const std::size_t s = dimension_of(spec);
  const std::size_t m = columns.size() / s;
  if (columns.size() % s != 0 || m > 64) {
    refuse("net: {} columns do not make s = {} equal matrices of at most 64", columns.size(), s);
  }
  DigitalNet net{base_of(spec, 2), static_cast<int>(spec.integer_or("digits", m, 1, 64))};
  net.matrices.reserve(s);
  for (std::size_t j = 0; j < s; ++j) {
    net.matrices.emplace_back(columns.data() + j * m, columns.data() + (j + 1) * m);
  }
  check_net(net);
  const std::uint64_t n = spec.integer_or("n", net_capacity(net), 1, kMaxPoints);
  return net_points(std::move(net), n);
}

PointSetPtr make_polynomial_lattice(const Spec& spec, std::uint64_t /*seed*/) {
  const auto net = polynomial_lattice(base_of(spec, 2), spec.integer("modulus"), vector_of(spec));
  return net_points(net, net_capacity(net), "polynomial lattice");
}

PointSetPtr make_grid(const Spec& spec, std::uint64_t /*seed*/) {
  const std::uint64_t n = size_of(spec);
  const std::size_t s = dimension_of(spec);
  const auto side = static_cast<std::uint64_t>(
      std::llround(std::pow(static_cast<double>(n), 1 / static_cast<double>(s))));
  PointSetPtr grid = grid_points(side, s);
  if (grid->size() != n) refuse("grid: n must be a power k^{}, such as {}", s, grid->size());
  return grid;
}

Parameter randomize_parameter() {
  return {"randomize", "none (default), shift, baker, digital-shift, lms or nus"};
}

struct Family {
  CatalogEntry entry;
  PointSetPtr (*make)(const Spec& spec, std::uint64_t seed);
};

std::vector<Family> families() {
  const Parameter n{"n", "number of points"};
  const Parameter s{"s", "dimension"};
  const Parameter skip{"skip", "points to drop from the start (0); dropping any spoils a net"};
  std::vector<Family> all = {
      {{"lattice", "Rank-1 lattice (i z mod n) / n", {n, {"z", "generating vector, as 1/275/421"}}},
       [](const Spec& spec, std::uint64_t) {
         return lattice_points({size_of(spec), vector_of(spec)});
       }},
      {{"korobov", "Lattice with z = (1, a, a^2, ...)", {n, {"a", "multiplier"}, s}},
       [](const Spec& spec, std::uint64_t) {
         const std::uint64_t size = size_of(spec);
         const std::uint64_t a = spec.integer("a");
         return lattice_points(korobov_rule(size, a, dimension_of(spec)), "Korobov lattice");
       }},
      {{"lcg-tuples",
        "The s-tuples of x <- a x + c mod m, from every state",
        {{"m", "modulus"}, {"a", "multiplier"}, {"c", "increment (0)"}, s}},
       [](const Spec& spec, std::uint64_t) {
         const std::uint64_t m = spec.integer("m", 2, kMaxPoints);
         const std::uint64_t a = spec.integer("a");
         return lcg_tuples(m, a, spec.integer_or("c", 0), dimension_of(spec));
       }},
      {{"sobol",
        "Sobol' points with Joe and Kuo's direction numbers",
        {n,
         s,
         skip,
         {"file", "direction numbers to use instead, as for more than 3667 dimensions"},
         {"order", "gray (default) or natural"},
         {"first", "sobol (default), or index to put i/n before the Sobol' coordinates"}}},
       make_sobol},
      {{"van-der-corput", "The radical inverse of the index", {n, {"base", "base (2)"}, skip}},
       [](const Spec& spec, std::uint64_t) {
         return van_der_corput_points(length_of(spec), base_of(spec, 2));
       }},
      {{"halton", "Radical inverses in the bases 2, 3, 5...", {n, s, skip}},
       [](const Spec& spec, std::uint64_t) {
         const std::uint64_t length = length_of(spec);
         return halton_points(length, dimension_of(spec));
       }},
      {{"hammersley", "i/n, then Halton's coordinates", {n, s}},
       [](const Spec& spec, std::uint64_t) {
         const std::uint64_t size = size_of(spec);
         return hammersley_points(size, dimension_of(spec));
       }},
      {{"faure",
        "Faure's (0, s)-sequence",
        {n, s, {"base", "a prime (the least that is at least s)"}, skip}},
       make_faure},
      {{"net",
        "Digital net from its generating matrices",
        {s,
         {"columns", "every matrix's columns in turn, as integers with row 0 the top digit"},
         {"base", "a prime (2)"},
         {"digits", "rows of a matrix (as many as its columns)"},
         {"n", "number of points (all)"}}},
       make_net},
      {{"polynomial-lattice",
        "Polynomial lattice rule; a polynomial is its value at x = base",
        {{"modulus", "monic polynomial of degree m, for base^m points"},
         {"z", "generating polynomials, as 1/800/839"},
         {"base", "a prime (2)"}}},
       make_polynomial_lattice},
      {{"grid", "Baseline: the centres of a regular grid", {{"n", "number of points, k^s"}, s}},
       make_grid},
      {{"random-points", "Baseline: independent uniform points, from --seed", {n, s}},
       [](const Spec& spec, std::uint64_t seed) {
         const std::uint64_t size = size_of(spec);
         return independent_points(size, dimension_of(spec), seed);
       }},
  };
  for (Family& family : all) family.entry.parameters.push_back(randomize_parameter());
  return all;
}

Randomization randomization_of(const Spec& spec) {
  return spec.choice<Randomization>("randomize", {{"none", Randomization::none},
                                                  {"shift", Randomization::shift},
                                                  {"baker", Randomization::shift_baker},
                                                  {"digital-shift", Randomization::digital_shift},
                                                  {"lms", Randomization::matrix_scramble},
                                                  {"nus", Randomization::nested_scramble}});
}

CatalogEntry file_entry() {
  return {"points",
          "points:PATH[,key=value...]: coordinates (CSV, text, .npy), or parameters (LDData, "
          "LatNet Builder, Joe-Kuo, Kuo)",
          {{"n", "number of points (the file's)"},
           {"s", "leading coordinates to keep (all)"},
           randomize_parameter()}};
}

/// A path may hold commas, so only trailing key=value items that are not part of it are parameters.
PointSetRecipe read_file_spec(std::string_view spec) {
  const std::size_t colon = spec.find(':');
  std::string_view path = colon == std::string_view::npos ? "" : spec.substr(colon + 1);
  const std::string_view whole = path;
  for (std::error_code ignored; !std::filesystem::exists(path, ignored);) {
    const std::size_t comma = path.rfind(',');
    if (comma == std::string_view::npos || path.find('=', comma) == std::string_view::npos) break;
    path = path.substr(0, comma);
  }
  if (path.empty()) refuse("points: the path is missing; write points:PATH");
  const Spec parsed{path == whole ? "points"
                                  : fmt::format("points:{}", whole.substr(path.size() + 1))};
  parsed.require_known_keys(file_entry().parameters);
  PointFileRequest request{std::string{path}};
  if (parsed.has("n")) request.size = size_of(parsed);
  if (parsed.has("s")) request.dimension = dimension_of(parsed);
  const Randomization randomization = randomization_of(parsed);
  PointSetRecipe recipe = read_point_file(request);
  recipe.randomization = randomization;
  return recipe;
}

}  // namespace

bool is_point_set(std::string_view spec) {
  const std::string name = Spec::name_of(spec);
  return std::ranges::count(point_set_catalog(), name, &CatalogEntry::name) > 0;
}

PointSetRecipe read_point_set(std::string_view spec, std::uint64_t seed) {
  const std::string name = Spec::name_of(spec);
  if (name == file_entry().name) return read_file_spec(spec);
  std::vector<std::string> names;
  for (const auto& [entry, make] : families()) {
    names.push_back(entry.name);
    if (entry.name != name) continue;
    const Spec parsed{spec};
    parsed.require_known_keys(entry.parameters);
    const PointSetPtr points = make(parsed, seed);
    const std::uint64_t skip = skip_of(parsed);
    return {point_range(points, skip, points->size() - skip), randomization_of(parsed)};
  }
  refuse_unknown("point set", name, names);
}

PointSetPtr make_point_set(std::string_view spec, std::uint64_t seed) {
  PointSetRecipe recipe = read_point_set(spec, seed);
  return randomize(std::move(recipe.points), recipe.randomization, seed);
}

Catalog point_set_catalog() {
  Catalog catalog;
  std::ranges::transform(families(), std::back_inserter(catalog), &Family::entry);
  catalog.push_back(file_entry());
  return catalog;
}

}  // namespace rngscope
