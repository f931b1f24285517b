#include "rngscope/generators/laws/other_names.hpp"

#include <algorithm>
#include <vector>

#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/variates/parameters.hpp"

namespace rngscope {
namespace {

struct OtherName {
  std::string_view own;
  std::string_view others;  ///< With spaces between, as the next.
  /// "theirs=ours", in their letter case. `loc` and `scale` with nothing after the sign move the
  /// law.
  std::string_view keys;
};

/// The first row that has a name counts.
constexpr OtherName kOtherNames[] = {
    {"uniform", "unif", "low=min high=max a=min b=max loc= scale="},
    {"normal", "norm gauss gaussian standard-normal normalvariate",
     "loc=mu mean=mu scale=sigma sd=sigma std=sigma"},
    {"lognormal", "lognorm lnorm lognormvariate",
     "s=sigma meanlog=mu sdlog=sigma mean=mu loc= scale="},
    {"exponential", "expon exp standard-exponential expovariate",
     "scale=mean lambda=rate lambd=rate loc="},
    {"weibull", "weibull-min", "c=shape a=shape loc="},
    {"weibull", "weibullvariate", "alpha=scale beta=shape"},
    {"rayleigh", "", "scale=sigma loc="},
    {"cauchy", "standard-cauchy", "loc=location"},
    {"gumbel", "gumbel-r", "loc=location"},
    {"laplace", "", "loc=location"},
    {"logistic", "logis", "loc=location"},
    {"pareto", "lomax paretovariate", "a=shape b=shape c=shape alpha=shape loc="},
    {"triangular", "triang", "c=mode left=min right=max low=min high=max loc= scale="},
    {"gamma", "standard-gamma", "a=shape loc="},
    {"gamma", "gammavariate", "alpha=shape beta=scale"},
    {"chi-square", "chi2 chisq chisquare", "loc= scale="},
    {"beta", "betavariate", "alpha=a beta=b shape1=a shape2=b loc= scale="},
    {"student-t", "t standard-t", "loc= scale="},
    {"f", "", "dfn=df1 dfd=df2 dfnum=df1 dfden=df2 loc= scale="},
    {"von-mises", "vonmises vonmisesvariate", "loc=mu"},
    {"uniform-int", "randint integers", "low=min a=min b=max"},
    {"bernoulli", "", "prob=p loc="},
    {"binomial", "binom", "size=n prob=p loc="},
    {"poisson", "pois", "mu=mean lambda=mean lam=mean loc="},
    {"geometric", "geom", "prob=p loc="},
    {"negative-binomial", "nbinom", "n=r size=r prob=p mu=mean loc="},
    {"hypergeometric", "", "ngood=good nbad=bad nsample=n loc="},
    {"hypergeometric", "hypergeom", "M=total n=good N=n loc="},
    {"hypergeometric", "hyper", "m=good n=bad k=n"},
    {"zipf", "zipfian", "loc="},
    {"discrete", "categorical", "prob=p"},
    {"multinomial", "multinom", "size=n prob=p pvals=p"},
    {"multivariate-normal", "mvnorm", "mu=mean sigma=cov Sigma=cov"},
    {"sphere", "uniform-direction", "dim=d"},
};

std::string plain_name(std::string_view spec) {
  std::string name = Spec::name_of(spec);
  std::ranges::replace(name, '_', '-');
  return name;
}

const OtherName* row_named(const std::string& name) {
  const auto* const row = std::ranges::find_if(kOtherNames, [&](const OtherName& other) {
    return other.own == name ||
           (!name.empty() && std::ranges::count(split(other.others, ' '), name) > 0);
  });
  return row == std::end(kOtherNames) ? nullptr : row;
}

using Setting = std::pair<std::string, std::string>;

/// Where the libraries differ in more than names.
void adjust(const std::string& name, bool is_lomax, std::vector<Setting>& settings, OwnLaw& law) {
  const auto has = [&](std::string_view key) {
    return std::ranges::count(settings, key, &Setting::first) > 0;
  };
  if (name == "vonmisesvariate" && !has("min")) settings.emplace_back("min", "0");
  if (is_lomax) {
    const auto scale = std::ranges::find(settings, "scale", &Setting::first);
    law.location -= scale == settings.end() ? 1 : parse_real(scale->second, "lomax: scale");
  }
  for (auto& [key, value] : settings) {
    // The upper end of SciPy's and NumPy's integers is left out.
    if (key == "high" && own_law_name(name) == "uniform-int")
      std::tie(key, value) = Setting{"max", value + "-1"};
  }
  if (own_law_name(name) == "uniform" && law.is_moved() && !has("min") && !has("max")) {
    settings.emplace_back("min", fmt::format("{}", law.location));
    settings.emplace_back("max", fmt::format("{}", law.location + law.scale));
    law = {};
  }
  for (auto& [key, value] : settings) {
    if (law.is_moved() && (key == "lower" || key == "upper"))
      value = fmt::format(
          "{}", (parse_real(value, fmt::format("{}: {}", name, key)) - law.location) / law.scale);
  }
}

}  // namespace

OwnLaw in_own_words(std::string_view spec) {
  const std::string name = plain_name(spec);
  const OtherName* const row = row_named(name);
  const std::size_t colon = spec.find(':');
  if (row == nullptr) return {std::string{spec}};
  OwnLaw law;
  std::vector<Setting> settings;
  bool is_changed = Spec::name_of(spec) != row->own;
  bool is_lomax = name == "lomax";
  for (const auto item :
       colon == spec.npos ? std::vector<std::string_view>{} : split(spec.substr(colon + 1), ',')) {
    const std::size_t equals = item.find('=');
    if (equals == item.npos) return {std::string{row->own} + std::string{spec.substr(colon)}};
    const std::string key{trim(item.substr(0, equals))};
    const std::string value{trim(item.substr(equals + 1))};
    // SciPy's geometric law counts the success; R's, with `prob`, does not.
    if (name == "geom" && key == "p") settings.emplace_back("min", "1");
    // Only NumPy calls the shape `a`, and its Pareto law starts at 0.
    is_lomax |= name == "pareto" && key == "a";
    const auto keys = split(row->keys, ' ');
    const auto rename =
        std::ranges::find_if(keys, [&](auto pair) { return pair.starts_with(key + "="); });
    is_changed |= rename != keys.end() || key == "high";
    if (rename == keys.end() || !rename->ends_with('=')) {
      settings.emplace_back(rename == keys.end() ? key : rename->substr(key.size() + 1), value);
    } else if (key == "loc") {
      law.location = parse_real(value, name + ": loc");
    } else {
      law.scale = parameter::positive(parse_real(value, name + ": scale"), name + ": scale");
    }
  }
  if (!is_changed) return {std::string{spec}};
  adjust(name, is_lomax, settings, law);
  law.spec = row->own;
  for (const auto& [key, value] : settings)
    law.spec += fmt::format("{}{}={}", law.spec.size() == row->own.size() ? ':' : ',', key, value);
  return law;
}

std::string own_law_name(std::string_view spec) {
  const OtherName* const row = row_named(plain_name(spec));
  return row == nullptr ? Spec::name_of(spec) : std::string{row->own};
}

std::string other_names_of(std::string_view law) {
  std::vector<std::string> names;
  for (const OtherName& row : kOtherNames) {
    if (row.own != law || row.others.empty()) continue;
    for (const std::string_view name : split(row.others, ' ')) names.emplace_back(name);
  }
  return join(names, ", ");
}

}  // namespace rngscope
