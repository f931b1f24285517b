#include "rngscope/generators/variates/laws.hpp"

#include <numbers>

#include "rngscope/core/big_integer.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/laws/closed_forms.hpp"
#include "rngscope/generators/laws/counts.hpp"
#include "rngscope/generators/laws/moved_law.hpp"
#include "rngscope/generators/laws/other_names.hpp"
#include "rngscope/generators/laws/row_laws.hpp"
#include "rngscope/generators/laws/von_mises.hpp"
#include "rngscope/generators/laws/weights.hpp"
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
  const std::uint64_t n = spec.integer("n", 0, kLargestCountParameter);
  const double p = spec.real("p");
  const auto size = static_cast<double>(n);
  if (method == BinomialMethod::inversion &&
      (n > kLargestExact || size * p * (1 - p) > kMaxTabulatedVariance))
    return large_binomial_law(n, p);
  return integers(Binomial{static_cast<std::int64_t>(std::min(n, kLargestExact + 2)), p, method}, 0,
                  size);
}

LawPointer poisson(const Spec& spec) {
  const auto method = spec.choice<PoissonMethod>(
      "method", {{"inversion", PoissonMethod::inversion}, {"arrivals", PoissonMethod::arrivals}});
  if (method == PoissonMethod::inversion && spec.real("mean") > kMaxTabulatedVariance)
    return large_poisson_law(spec.real("mean"));
  return integers(Poisson{spec.real("mean"), method}, 0, kInfinity);
}

LawPointer geometric(const Spec& spec) {
  const auto method = spec.choice<GeometricMethod>(
      "method", {{"inversion", GeometricMethod::inversion}, {"trials", GeometricMethod::trials}});
  return integers(Geometric{spec.real("p"), method},
                  static_cast<double>(spec.integer_or("min", 0, 0, 1)), kInfinity);
}

[[noreturn]] void refuse_rows(std::string_view law) {
  refuse(
      "{} is a law of rows or words, and one of numbers is needed here; `fit` and `generate` take "
      "it",
      law);
}

LawPointer finite(const Spec& spec) {
  const auto method = spec.choice<FiniteMethod>("method", {{"search", FiniteMethod::search},
                                                           {"inversion", FiniteMethod::search},
                                                           {"alias", FiniteMethod::alias}});
  Weights law = read_weights(spec);
  if (!law.names.empty()) refuse_rows(spec.name() + " with names");
  return std::make_unique<law_adaptors::OfValues>(FiniteDiscrete{std::move(law.weights), method},
                                                  std::move(law.values));
}

LawPointer hypergeometric(const Spec& spec) {
  require_inversion(spec);
  if (spec.has("total") && spec.has("bad")) refuse("hypergeometric: give total or bad, not both");
  const std::uint64_t good = spec.integer("good", 0, kLargestCountParameter);
  return hypergeometric_law(spec.has("bad")
                                ? good + spec.integer("bad", 0, kLargestCountParameter - good)
                                : spec.integer("total", 0, kLargestCountParameter),
                            good, spec.integer("n"));
}

LawPointer negative_binomial(const Spec& spec) {
  require_inversion(spec);
  if (spec.has("p") && spec.has("mean")) refuse("negative-binomial: give p or mean, not both");
  const double r = spec.real("r");
  return negative_binomial_law(r, spec.has("mean") ? r / (r + spec.real("mean")) : spec.real("p"));
}

LawPointer zipf(const Spec& spec) {
  require_inversion(spec);
  if (!spec.has("n") && spec.real("a") <= 1) refuse("zipf: a must be above 1, unless n is given");
  return zipf_law(spec.real("a"),
                  spec.integer_or("n", kLargestCountParameter, 1, kLargestCountParameter));
}

double scale_of(const Spec& spec) {
  return parameter::positive(spec.real_or("scale", 1), spec.label("scale"));
}

template <template <class, class> class Distribution>
LawPointer symmetric(const Spec& spec) {
  const Distribution<double, Overflowing> law{spec.real_or("location", 0), scale_of(spec)};
  return inverted(spec, BoostLaw{law, mean(law), variance(law)});
}

LawPointer pareto(const Spec& spec) {
  const double a = parameter::within(spec.real("shape"), 0.06, 1e9, spec.label("shape"));
  const boost::math::pareto_distribution<double, Overflowing> law{scale_of(spec), a};
  return inverted(spec,
                  BoostLaw{law, a > 1 ? mean(law) : kInfinity, a > 2 ? variance(law) : kInfinity},
                  {.min = law.scale()});
}

LawPointer triangular(const Spec& spec) {
  const double min = spec.real_or("min", 0);
  const double max = spec.real_or("max", 1);
  parameter::positive(max - min, "triangular: max - min");
  const double mode =
      parameter::within(spec.real_or("mode", min + (max - min) / 2), min, max, spec.label("mode"));
  const boost::math::triangular_distribution<double, Overflowing> law{min, mode, max};
  return inverted(spec, BoostLaw{law, mean(law), variance(law)}, {.min = min, .max = max});
}

LawPointer fisher_f(const Spec& spec) {
  const auto freedom = [&](std::string_view key) {
    return parameter::within(spec.real(key), 0.2, 1e9, spec.label(key));
  };
  return inverted(spec, FisherF{freedom("df1"), freedom("df2")}, {.min = 0});
}

LawPointer von_mises(const Spec& spec) {
  const auto angle = [&](std::string_view key, double usual) {
    return parameter::within(spec.real_or(key, usual), -1e3, 1e3, spec.label(key));
  };
  const double min = angle("min", -std::numbers::pi);
  return inverted(spec, VonMises{angle("mu", 0), spec.real("kappa"), min},
                  {.min = min, .max = min + 2 * std::numbers::pi});
}

void require_exact_move(const Law& law, double location, const std::string& name) {
  if (location != std::floor(location) || std::abs(location) > 0x1p51)
    refuse("{}: loc must be a whole number from -2^51 to 2^51, not {}", name, location);
  if (law.centred() != nullptr)
    refuse("{}: counts beyond 2^52 cannot be moved; leave out loc", name);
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
      {{"laplace", "Laplace, or double exponential", continuous({location, scale})},
       symmetric<boost::math::laplace_distribution>},
      {{"logistic", "Logistic", continuous({location, scale})},
       symmetric<boost::math::logistic_distribution>},
      {{"pareto", "P[X > x] = (x / scale)^-shape; lomax, and NumPy's pareto:a=..., start at 0",
        continuous({{"shape", "0.06 to 1e9"}, scale})},
       pareto},
      {{"triangular", "Triangular",
        continuous({{"min", "default 0"}, {"mode", "default the middle"}, {"max", "default 1"}})},
       triangular},
      {{"f", "Fisher's F", continuous({{"df1", "degrees of freedom above"}, {"df2", "and below"}})},
       fisher_f},
      {{"von-mises", "Von Mises, for angles",
        continuous({{"mu", "default 0"},
                    {"kappa", "0 to 1e6"},
                    {"min", "where the circle is cut: default -pi; Python's random has 0"}})},
       von_mises},
      {{"uniform-int",
        "Uniform on the integers from min to max",
        {{"min", "default 0"}, {"max", "included; at most min + 2^64-1"}, inversion}},
       uniform_int},
      {{"bernoulli", "1 with probability p, else 0", {{"p", "default 0.5"}, inversion}}, bernoulli},
      {{"binomial",
        "Successes in n trials",
        {{"n", "trials, at most 2^63"},
         {"p", "probability of success"},
         {"method", "inversion (default), sum or normal (approximate)"}}},
       binomial},
      {{"poisson",
        "Poisson",
        {{"mean", "at most 2^63"}, {"method", "inversion (default) or arrivals"}}},
       poisson},
      {{"geometric",
        "Failures before the first success",
        {{"p", "probability of success"},
         {"min", "0 (default), or 1 to count the success too"},
         {"method", "inversion (default) or trials"}}},
       geometric},
      {{"hypergeometric",
        "Good items among n drawn without replacement",
        {{"total", "items"},
         {"good", "good ones"},
         {"bad", "total - good"},
         {"n", "draws"},
         inversion}},
       hypergeometric},
      {{"negative-binomial",
        "Failures before success number r",
        {{"r", "above 0"}, {"p", "probability of success"}, {"mean", "r (1 - p) / p"}, inversion}},
       negative_binomial},
      {{"zipf",
        "P[k] proportional to k^-a, from k = 1",
        {{"a", "exponent"}, {"n", "the largest value, default 2^63"}, inversion}},
       zipf},
      {{"table",
        "A finite law from a file",
        {{"path", "a value or name and its probability on each line, or probabilities alone"},
         {"method", "search (default) or alias"}}},
       finite},
      {{"discrete",
        "A finite law",
        {{"p", "probabilities or weights, as 0.2/0.3/0.5"},
         {"values", "numbers or names; default 0/1/2..."},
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
  if (const Law* const offsets = centred())
    return offsets->facts().origin + static_cast<WideInteger>(offsets->sample(uniforms));
  if (!facts_.integer) refuse("this law does not give integers");
  return static_cast<WideInteger>(sample(uniforms));
}

std::unique_ptr<Law> make_law(std::string_view spec) {
  const OwnLaw own = in_own_words(spec);
  const std::string name = Spec::name_of(own.spec);
  for (const LawRow& row : law_rows()) {
    if (row.entry.name != name) continue;
    const Spec parsed{own.spec};
    parsed.require_known_keys(row.entry.parameters);
    LawPointer law = row.make(parsed);
    if (!own.is_moved()) return law;
    if (law->facts().discrete) require_exact_move(*law, own.location, name);
    return moved_law(std::move(law), own.location, own.scale);
  }
  if (is_law(spec)) refuse_rows(name);
  const Catalog laws = law_catalog();
  std::vector<std::string> names(laws.size());
  std::ranges::transform(laws, names.begin(), &CatalogEntry::name);
  refuse_unknown("law", name, names, "See 'rngscope list laws'.");
}

bool is_law(std::string_view spec) {
  return std::ranges::count(law_catalog(), own_law_name(spec), &CatalogEntry::name) > 0;
}

Catalog law_catalog() {
  Catalog catalog = row_law_catalog();
  auto place = catalog.begin();
  for (LawRow& row : law_rows()) place = catalog.insert(place, std::move(row.entry)) + 1;
  for (CatalogEntry& entry : catalog) {
    if (const std::string others = other_names_of(entry.name); !others.empty())
      entry.summary += "; also " + others;
  }
  return catalog;
}

}  // namespace rngscope
