#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "rngscope/core/catalog.hpp"
#include "rngscope/generators/variates/discrete.hpp"
#include "rngscope/generators/variates/vectors.hpp"

/// Laws under which one draw is several numbers, or a word.
namespace rngscope {

struct PermutationLaw {
  std::size_t n;
};

/// k different items of n, in any order.
struct SubsetLaw {
  std::size_t n;
  std::size_t k;
};

struct MultinomialLaw {
  std::uint64_t trials;
  std::vector<double> p;  ///< Adds up to 1.
};

struct DirichletLaw {
  std::vector<double> alpha;
};

struct SphereLaw {
  std::size_t dimension;
  double radius;
};

struct NormalVectorLaw {
  std::vector<double> mean;
  std::vector<double> covariance;  ///< Row by row.
  GaussianVector sampler;
};

/// Independent and equally likely letters.
struct TokenLaw {
  std::string alphabet;
  bool ignores_case = false;
  bool encodes_bytes = false;  ///< As base64 does, whose last letter may hold fewer bits.
  std::optional<std::size_t> length;
  std::size_t skipped = 0;  ///< Characters of a fixed prefix.
};

struct UuidLaw {
  int version;
};

struct CategoryLaw {
  std::vector<std::string> names;
  FiniteDiscrete choice;
};

using RowLaw = std::variant<PermutationLaw, SubsetLaw, MultinomialLaw, DirichletLaw, SphereLaw,
                            NormalVectorLaw, TokenLaw, UuidLaw, CategoryLaw>;

/// Absent if the spec is of a law of one number, or of none. Throws Error on a bad parameter.
[[nodiscard]] std::optional<RowLaw> read_row_law(std::string_view spec);
[[nodiscard]] Catalog row_law_catalog();

/// The numbers in a draw. For a word they are its letters' places in the alphabet, of which a UUID
/// has 32 hexadecimal ones, and for a category its place among the names.
[[nodiscard]] std::size_t width_of(const RowLaw& law);
/// Throws EndOfUniforms or StuckSampler.
void draw_row(const RowLaw& law, Uniforms& uniforms, std::span<double> row);
/// Empty for a law of numbers.
[[nodiscard]] std::string word_of_row(const RowLaw& law, std::span<const double> row);

}  // namespace rngscope
