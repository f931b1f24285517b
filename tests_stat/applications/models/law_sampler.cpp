#include <algorithm>
#include <memory>
#include <random>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/engine_source.hpp"
#include "rngscope/generators/variates/laws.hpp"
#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

/// A bound on the uniforms behind one variate, from a pilot run on a generator of its own.
std::size_t most_uniforms(const Law& law, const Spec& spec) {
  constexpr std::size_t kPilotDraws = 16;
  const std::string method = to_lower(spec.find("method").value_or("inversion"));
  const bool truncated = spec.has("lower") || spec.has("upper");
  const auto& integers = law.facts().uniform_integers;
  const bool loops = method == "rejection" || method == "trials" || method == "arrivals" ||
                     (truncated && method != "inversion") || (integers && integers->width >= 4096);
  EngineSource<std::mt19937_64> source{std::mt19937_64{1}};
  Uniforms pilot{source};
  for (std::size_t i = 0; i < kPilotDraws; ++i) law.sample(pilot);
  const std::size_t average = (pilot.used() + kPilotDraws - 1) / kPilotDraws;
  // A loop's length has at worst a geometric tail.
  return loops ? 200 * average : average;
}

/// E|Z|^3 for the standardised variate, which is at least its skewness.
double third_absolute_moment(const Law& law) {
  constexpr double kStep = 0.125;
  const double deviation = std::sqrt(*law.facts().variance);
  double sum = 0;
  for (int i = -60; i <= 60; ++i) {
    const double z = (law.quantile(gaussian_cdf(i * kStep)) - *law.facts().mean) / deviation;
    sum += std::abs(z * z * z) * gaussian_density(i * kStep) * kStep;
  }
  return std::isfinite(sum) ? std::max(sum, 1.0) : HUGE_VAL;
}

/// The skewness of a count, which dependence among three of its uniforms moves before anything
/// else. Absent if the law is no count, or its tails are too long for a check.
std::optional<Quantity> skewness_of_count(const Law& law) {
  const double last = std::min(law.facts().max, 3 * law.quantile(1 - 1e-15));
  const LawFacts& facts = law.facts();
  // With two or three values, the term can be constant, and the distribution says it all.
  if (!facts.integer || facts.min < 0 || last - facts.min < 3 || last > 1e5) return std::nullopt;
  std::vector<double> masses(static_cast<std::size_t>(last) + 1);
  for (std::size_t k = 0; k < masses.size(); ++k) masses[k] = law.density(static_cast<double>(k));
  Quantity skewness = Quantity::of_standardised("skewness", masses, skewness_term);
  const bool checkable = skewness.skewness < 12 && *skewness.variance > 1e-6;
  return checkable ? std::optional{std::move(skewness)} : std::nullopt;
}

BinnedLaw bins_of(const Law& law, std::string_view spec) {
  constexpr double kBins = 32;
  const LawFacts& facts = law.facts();
  const double tail = facts.discrete ? 1e-6 : facts.variance ? 1e-3 : 0.03;
  double low = law.quantile(tail);
  double high = law.quantile(1 - tail);
  const double range = high - low;
  if (!std::isfinite(range) || range <= 1e-7 * std::max(std::abs(low), std::abs(high)) ||
      std::max(range, 1 / range) > 1e50) {
    refuse(
        "{}: nearly all values lie from {} to {}, which doubles cannot check; change the "
        "location or scale",
        excerpt(spec), low, high);
  }
  const auto cdf = [&](double x) { return law.cdf(x); };
  if (facts.integer) {
    const double width = std::ceil((range + 1) / kBins);
    const double bins = std::ceil((range + 1) / width);
    return BinnedLaw::from_cdf(cdf, low - 0.5, low - 0.5 + bins * width,
                               static_cast<std::size_t>(bins));
  }
  if (facts.discrete) {
    // Irrational margins keep the values off the edges, where rounding would decide their cell.
    low -= range / std::sqrt(1000);
    high += range / std::sqrt(1100);
  }
  return BinnedLaw::from_cdf(cdf, low, high);
}

}  // namespace

Model law_sampler(std::string_view spec) {
  const std::shared_ptr<const Law> law = make_law(spec);
  const LawFacts& facts = law->facts();
  Model model{.uniforms = most_uniforms(*law, Spec{spec}), .approximate = facts.approximate};
  Quantity variate{.name = "variate", .law = bins_of(*law, spec)};
  std::vector<double> thresholds;
  const auto add_tail = [&](const char* name, double level) {
    const double threshold = law->quantile(level);
    const double beyond = law->survival(threshold);
    // A quantile that is, or rounds to, the end of the support leaves no tail to count.
    if (beyond < 1e-6 || threshold >= facts.max) return;
    thresholds.push_back(threshold);
    model.quantities.push_back(Quantity::probability(name, beyond));
  };
  // The main quantity comes first, and should have an exact answer.
  if (facts.mean && facts.variance) {
    variate.name = "mean";
    variate.truth = facts.mean;
    variate.variance = facts.variance;
    variate.skewness = third_absolute_moment(*law);
  } else {
    add_tail("P[above median]", 0.5);
  }
  const std::size_t variate_index = model.quantities.size();
  thresholds.push_back(0);
  model.quantities.push_back(std::move(variate));
  add_tail("P[above 99.9% quantile]", 0.999);
  if (auto skewness = skewness_of_count(*law)) model.quantities.push_back(std::move(*skewness));

  for (Quantity& quantity : model.quantities) quantity.judged = !facts.approximate;
  model.simulate = [=, mean = facts.mean.value_or(0),
                    deviation = std::sqrt(facts.variance.value_or(1))](Uniforms& u,
                                                                       std::span<double> out) {
    const double x = law->sample(u);
    for (std::size_t i = 0; i < thresholds.size(); ++i) out[i] = x > thresholds[i] ? 1 : 0;
    if (out.size() > thresholds.size()) out.back() = skewness_term((x - mean) / deviation);
    // The bound keeps the sums finite under a law without moments.
    out[variate_index] = std::clamp(x, -1e90, 1e90);
  };
  return model;
}

}  // namespace rngscope::models
