#include "rngscope/generators/variates/laws.hpp"

#include <functional>
#include <numeric>

#include "rngscope/core/big_integer.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/variates/composite.hpp"
#include "rngscope/generators/variates/continuous.hpp"
#include "rngscope/generators/variates/gamma_beta.hpp"
#include "rngscope/generators/variates/law_adaptors.hpp"
#include "rngscope/generators/variates/parameters.hpp"

namespace rngscope {
namespace {

using LawPointer = std::unique_ptr<Law>;
constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr std::uint64_t kLargestExact = std::uint64_t{1} << 53;

/// A continuous law, truncated if the spec says so.
template <class Typed>
LawPointer reals(const Spec& spec, const Typed& typed, LawFacts facts = {}) {
  if (!spec.has("lower") && !spec.has("upper")) {
    return std::make_unique<law_adaptors::OfReals<Typed>>(typed, facts);
  }
  facts.min = std::max(facts.min, spec.real_or("lower", -kInfinity));
  facts.max = std::min(facts.max, spec.real_or("upper", kInfinity));
  // A truncated law is inverted, unless a method was named for the whole law.
  const bool inverted = to_lower(spec.find("method").value_or("inversion")) == "inversion";
  facts.approximate = law_adaptors::complete(facts, typed).approximate;
  return std::make_unique<law_adaptors::OfReals<Truncated<Typed>>>(
      Truncated{typed, facts.min, facts.max,
                inverted ? TruncationMethod::inversion : TruncationMethod::rejection},
      facts);
}

template <class Typed>
LawPointer integers(Typed typed, double min, double max) {
  return std::make_unique<law_adaptors::OfIntegers<Typed>>(std::move(typed), min, max);
}

void require_inversion(const Spec& spec) {
  static_cast<void>(spec.choice<bool>("method", {{"inversion", true}}));
}

/// A continuous law that has no other method.
template <class Typed>
LawPointer inverted(const Spec& spec, const Typed& typed, const LawFacts& facts = {}) {
  require_inversion(spec);
  return reals(spec, typed, facts);
}

GammaMethod gamma_method(const Spec& spec) {
  return spec.choice<GammaMethod>(
      "method", {{"inversion", GammaMethod::inversion}, {"rejection", GammaMethod::rejection}});
}

/// A scale that may also be given as its reciprocal, `rate`.
double scale_or_rate(const Spec& spec, std::string_view key) {
  if (spec.has(key) && spec.has("rate")) refuse("{}: give rate or {}, not both", spec.name(), key);
  if (spec.has(key)) return parameter::positive(spec.real(key), spec.label(key));
  return 1 / parameter::positive(spec.real_or("rate", 1), spec.label("rate"));
}

LawPointer uniform(const Spec& spec) {
  const double min = spec.real_or("min", 0);
  const double max = spec.real_or("max", 1);
  // From any other min, min + (max - min) u may round up to max in a sound sampler.
  const bool open = spec.choice<bool>("end", {{"open", true}, {"closed", false}}) && min == 0;
  return inverted(spec, UniformReal{min, max},
                  {.min = min, .max = max, .excludes_max = open, .uniform_reals = true});
}

LawPointer normal(const Spec& spec) {
  const auto method =
      spec.choice<NormalMethod>("method", {{"inversion", NormalMethod::inversion},
                                           {"box-muller", NormalMethod::box_muller},
                                           {"rejection", NormalMethod::laplace_rejection},
                                           {"sum-of-12", NormalMethod::sum_of_12}});
  return reals(spec, Normal{spec.real_or("mu", 0), spec.real_or("sigma", 1), method});
}

WideInteger wide_integer(const Spec& spec, std::string_view key) {
  const BigInt value = parse_big_integer(spec.text(key), spec.label(key));
  if (value < std::numeric_limits<std::int64_t>::min() || value > kMaxUInt64) {
    refuse("{}: {} is out of range; give an integer from -2^63 to 2^64-1", spec.label(key),
           excerpt(spec.text(key)));
  }
  return static_cast<WideInteger>(to_uint128(value));
}

LawPointer uniform_int(const Spec& spec) {
  require_inversion(spec);
  const WideInteger min = spec.has("min") ? wide_integer(spec, "min") : 0;
  const WideInteger width = wide_integer(spec, "max") - min;
  if (width < 0 || width > kMaxUInt64) refuse("uniform-int: max - min must be from 0 to 2^64-1");
  return std::make_unique<law_adaptors::OfInterval>(
      IntegerInterval{min, static_cast<std::uint64_t>(width)});
}

LawPointer bernoulli(const Spec& spec) {
  require_inversion(spec);
  const double p = parameter::within(spec.real_or("p", 0.5), 0, 1, "bernoulli: p");
  return integers(Binomial{1, p}, 0, 1);
}

LawPointer binomial(const Spec& spec) {
  const auto method =
      spec.choice<BinomialMethod>("method", {{"inversion", BinomialMethod::inversion},
                                             {"sum", BinomialMethod::bernoulli_sum},
                                             {"normal", BinomialMethod::normal_approximation}});
  const auto trials = static_cast<std::int64_t>(spec.integer("n", 0, kLargestExact));
  return integers(Binomial{trials, spec.real("p"), method}, 0, static_cast<double>(trials));
}

LawPointer poisson(const Spec& spec) {
  const auto method = spec.choice<PoissonMethod>(
      "method", {{"inversion", PoissonMethod::inversion}, {"arrivals", PoissonMethod::arrivals}});
  return integers(Poisson{spec.real("mean"), method}, 0, kInfinity);
}

LawPointer geometric(const Spec& spec) {
  const auto method = spec.choice<GeometricMethod>(
      "method", {{"inversion", GeometricMethod::inversion}, {"trials", GeometricMethod::trials}});
  return integers(Geometric{spec.real("p"), method},
                  static_cast<double>(spec.integer_or("min", 0, 0, 1)), kInfinity);
}

LawPointer finite(const Spec& spec) {
  const auto method = spec.choice<FiniteMethod>("method", {{"search", FiniteMethod::search},
                                                           {"inversion", FiniteMethod::search},
                                                           {"alias", FiniteMethod::alias}});
  const std::vector<double> weights = spec.reals("p");
  std::vector<double> values(weights.size());
  std::iota(values.begin(), values.end(), 0.0);
  if (spec.has("values")) values = spec.reals("values");
  if (values.size() != weights.size() ||
      std::adjacent_find(values.begin(), values.end(), std::greater_equal{}) != values.end()) {
    refuse("discrete: give one value for each of the {} probabilities, in increasing order",
           weights.size());
  }
  return std::make_unique<law_adaptors::OfValues>(FiniteDiscrete{weights, method},
                                                  std::move(values));
}

struct LawRow {
  CatalogEntry entry;
  LawPointer (*make)(const Spec&);
};

/// Adds the parameters that every continuous law has.
std::vector<Parameter> continuous(std::vector<Parameter> own, std::string methods = "inversion") {
  own.push_back({"lower", "truncates the law from below"});
  own.push_back({"upper", "truncates the law from above"});
  own.push_back({"method", std::move(methods)});
  return own;
}

std::vector<LawRow> law_rows() {
  const Parameter location{"location", "default 0"};
  const Parameter scale{"scale", "default 1"};
  const Parameter inversion{"method", "inversion"};
  const std::string or_rejection = "inversion (default) or rejection";
  return {
      {{"uniform",
        "Uniform on [min, max)",
        {{"min", "default 0"},
         {"max", "default 1"},
         {"end", "open (default) or closed"},
         inversion}},
       uniform},
      {{"normal", "Normal",
        continuous({{"mu", "mean, default 0"}, {"sigma", "standard deviation, default 1"}},
                   "inversion (default), box-muller, rejection or sum-of-12 (approximate)")},
       normal},
      {{"lognormal", "The exponential of a normal",
        continuous({{"mu", "mean of the logarithm, default 0"},
                    {"sigma", "its standard deviation, default 1"}})},
       [](const Spec& s) {
         return inverted(s, Lognormal{s.real_or("mu", 0), s.real_or("sigma", 1)}, {.min = 0});
       }},
      {{"exponential", "Exponential", continuous({{"rate", "default 1"}, {"mean", "1 / rate"}})},
       [](const Spec& s) {
         return inverted(s, Exponential{1 / scale_or_rate(s, "mean")}, {.min = 0});
       }},
      {{"weibull", "P[X > x] = exp(-(x / scale)^shape)", continuous({{"shape", "above 0"}, scale})},
       [](const Spec& s) {
         return inverted(s, Weibull{s.real("shape"), s.real_or("scale", 1)}, {.min = 0});
       }},
      {{"rayleigh", "The length of a pair of normals", continuous({{"sigma", "default 1"}})},
       [](const Spec& s) {
         return inverted<Weibull>(s, Rayleigh{s.real_or("sigma", 1)}, {.min = 0});
       }},
      {{"cauchy", "Cauchy", continuous({location, scale})},
       [](const Spec& s) {
         return inverted(s, Cauchy{s.real_or("location", 0), s.real_or("scale", 1)});
       }},
      {{"gumbel", "Gumbel, for maxima", continuous({location, scale})},
       [](const Spec& s) {
         return inverted(s, Gumbel{s.real_or("location", 0), s.real_or("scale", 1)});
       }},
      {{"gamma", "Gamma",
        continuous({{"shape", "1e-3 to 1e9"}, scale, {"rate", "1 / scale"}}, or_rejection)},
       [](const Spec& s) {
         return reals(s, Gamma{s.real("shape"), scale_or_rate(s, "scale"), gamma_method(s)},
                      {.min = 0});
       }},
      {{"chi-square", "Chi-square", continuous({{"df", "degrees of freedom"}}, or_rejection)},
       [](const Spec& s) {
         const double freedom = parameter::within(s.real("df"), 2e-3, 2e9, "chi-square: df");
         return reals(s, Gamma{freedom / 2, 2, gamma_method(s)}, {.min = 0});
       }},
      {{"beta", "Beta", continuous({{"a", "1e-3 to 1e9"}, {"b", "1e-3 to 1e9"}}, or_rejection)},
       [](const Spec& s) {
         return reals(s, Beta{s.real("a"), s.real("b"), gamma_method(s)}, {.min = 0, .max = 1});
       }},
      {{"student-t", "Student's t", continuous({{"df", "degrees of freedom"}})},
       [](const Spec& s) { return inverted(s, StudentT{s.real("df")}); }},
      {{"uniform-int",
        "Uniform on the integers from min to max",
        {{"min", "default 0"}, {"max", "included; at most min + 2^64-1"}, inversion}},
       uniform_int},
      {{"bernoulli", "1 with probability p, else 0", {{"p", "default 0.5"}, inversion}}, bernoulli},
      {{"binomial",
        "Successes in n trials",
        {{"n", "trials"},
         {"p", "probability of success"},
         {"method", "inversion (default), sum or normal (approximate)"}}},
       binomial},
      {{"poisson",
        "Poisson",
        {{"mean", "at most 1e10"}, {"method", "inversion (default) or arrivals"}}},
       poisson},
      {{"geometric",
        "Failures before the first success",
        {{"p", "probability of success"},
         {"min", "0 (default), or 1 to count the success too"},
         {"method", "inversion (default) or trials"}}},
       geometric},
      {{"discrete",
        "A finite law",
        {{"p", "probabilities or weights, as 0.2/0.3/0.5"},
         {"values", "increasing; default 0/1/2..."},
         {"method", "search (default) or alias"}}},
       finite},
  };
}

}  // namespace

void Law::fill(Uniforms& uniforms, std::span<double> values) const {
  for (double& value : values) value = sample(uniforms);
}

WideInteger Law::sample_integer(Uniforms& uniforms) const {
  if (const auto& interval = facts_.uniform_integers) {
    return interval->min + uniform_up_to(uniforms, interval->width);
  }
  if (!facts_.integer) refuse("this law does not give integers");
  return static_cast<WideInteger>(sample(uniforms));
}

std::unique_ptr<Law> make_law(std::string_view spec) {
  const std::string name = Spec::name_of(spec);
  std::vector<std::string> names;
  for (const LawRow& row : law_rows()) {
    names.push_back(row.entry.name);
    if (row.entry.name != name) continue;
    const Spec parsed{spec};
    parsed.require_known_keys(row.entry.parameters);
    return row.make(parsed);
  }
  refuse_unknown("law", name, names, "See 'rngscope list laws'.");
}

bool is_law(std::string_view spec) {
  return std::ranges::any_of(law_rows(), [name = Spec::name_of(spec)](const LawRow& row) {
    return row.entry.name == name;
  });
}

Catalog law_catalog() {
  std::vector<LawRow> rows = law_rows();
  Catalog catalog;
  catalog.reserve(rows.size());
  for (LawRow& row : rows) catalog.push_back(std::move(row.entry));
  return catalog;
}

}  // namespace rngscope
