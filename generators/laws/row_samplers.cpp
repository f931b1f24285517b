// Draws from the laws of row_laws.hpp.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>

#include "rngscope/generators/laws/row_laws.hpp"
#include "rngscope/generators/variates/gamma_beta.hpp"
#include "rngscope/generators/variates/normal_quantile.hpp"

namespace rngscope {
namespace {

using Draw = std::span<double>;

constexpr std::size_t kUsualTokenLength = 32;
constexpr std::size_t kUuidDigits = 32;

std::size_t width(const PermutationLaw& law) { return law.n; }
std::size_t width(const SubsetLaw& law) { return law.k; }
std::size_t width(const MultinomialLaw& law) { return law.p.size(); }
std::size_t width(const DirichletLaw& law) { return law.alpha.size(); }
std::size_t width(const SphereLaw& law) { return law.dimension; }
std::size_t width(const NormalVectorLaw& law) { return law.mean.size(); }
std::size_t width(const TokenLaw& law) { return law.length.value_or(kUsualTokenLength); }
std::size_t width(const UuidLaw& /*law*/) { return kUuidDigits; }
std::size_t width(const CategoryLaw& /*law*/) { return 1; }

void draw(const PermutationLaw& /*law*/, Uniforms& uniforms, Draw row) {
  std::iota(row.begin(), row.end(), 0.0);
  shuffle(row, uniforms);
}

/// Floyd's algorithm.
void draw(const SubsetLaw& law, Uniforms& uniforms, Draw row) {
  std::unordered_set<std::uint64_t> chosen;
  for (std::size_t i = 0; i < law.k; ++i) {
    const std::uint64_t last = law.n - law.k + i;
    const std::uint64_t item = uniform_up_to(uniforms, last);
    row[i] = static_cast<double>(*chosen.insert(chosen.contains(item) ? last : item).first);
  }
}

/// Each count is binomial, given those before it.
void draw(const MultinomialLaw& law, Uniforms& uniforms, Draw row) {
  auto left = static_cast<std::int64_t>(law.trials);
  for (std::size_t i = 0; i < row.size(); ++i) {
    const double rest = std::accumulate(law.p.begin() + i, law.p.end(), 0.0);
    const std::int64_t count = left > 0 ? Binomial{left, law.p[i] / rest}(uniforms) : 0;
    row[i] = static_cast<double>(count);
    left -= count;
  }
}

/// Gamma variates, as logarithms so that those of a small shape do not underflow.
void draw(const DirichletLaw& law, Uniforms& uniforms, Draw row) {
  for (std::size_t i = 0; i < row.size(); ++i) {
    row[i] = std::log(Gamma{law.alpha[i] + 1, 1, GammaMethod::rejection}(uniforms));
    row[i] += std::log(uniforms.next()) / law.alpha[i];
  }
  const double largest = std::ranges::max(row);
  double sum = 0;
  for (double& x : row) sum += x = std::exp(x - largest);
  for (double& x : row) x /= sum;
}

void draw(const SphereLaw& law, Uniforms& uniforms, Draw row) {
  for (double& x : row) x = normal_quantile(uniforms.next());
  const double length = std::sqrt(std::inner_product(row.begin(), row.end(), row.begin(), 0.0));
  for (double& x : row) x *= law.radius / length;
}

void draw(const NormalVectorLaw& law, Uniforms& uniforms, Draw row) { law.sampler(uniforms, row); }

void draw(const TokenLaw& law, Uniforms& uniforms, Draw row) {
  for (double& letter : row)
    letter = static_cast<double>(uniform_up_to(uniforms, law.alphabet.size() - 1));
}

void draw(const UuidLaw& law, Uniforms& uniforms, Draw row) {
  for (double& digit : row) digit = static_cast<double>(uniform_up_to(uniforms, 15));
  row[12] = law.version;
  row[16] = 8 + std::floor(row[16] / 4);
}

void draw(const CategoryLaw& law, Uniforms& uniforms, Draw row) {
  row[0] = static_cast<double>(law.choice(uniforms));
}

}  // namespace

std::size_t width_of(const RowLaw& law) {
  return std::visit([](const auto& own) { return width(own); }, law);
}

void draw_row(const RowLaw& law, Uniforms& uniforms, std::span<double> row) {
  std::visit([&](const auto& own) { draw(own, uniforms, row); }, law);
}

std::string word_of_row(const RowLaw& law, std::span<const double> row) {
  if (const auto* const categories = std::get_if<CategoryLaw>(&law))
    return categories->names[static_cast<std::size_t>(row[0])];
  const auto* const token = std::get_if<TokenLaw>(&law);
  if (token == nullptr && !std::holds_alternative<UuidLaw>(law)) return {};
  const std::string_view alphabet =
      token != nullptr ? std::string_view{token->alphabet} : "0123456789abcdef";
  std::string word(token != nullptr ? token->skipped : 0, alphabet[0]);
  for (const double letter : row) word += alphabet[static_cast<std::size_t>(letter)];
  if (token != nullptr) return word;
  for (const std::size_t dash : {8, 13, 18, 23}) word.insert(dash, 1, '-');
  return word;
}

}  // namespace rngscope
