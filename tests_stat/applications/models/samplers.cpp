#include <algorithm>
#include <array>
#include <numbers>

#include "rngscope/generators/variates/composite.hpp"
#include "rngscope/generators/variates/continuous.hpp"
#include "rngscope/generators/variates/gamma_beta.hpp"
#include "rngscope/generators/variates/vectors.hpp"
#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

using std::numbers::pi;

/// Loops that accept a third of the time or more end well within this many uniforms.
constexpr std::size_t kLoopUniforms = 400;

Quantity uniform_quantity(std::string name) {
  return {.name = std::move(name),
          .truth = 0.5,
          .variance = 1.0 / 12,
          .skewness = 1,
          .law = BinnedLaw::from_cdf([](double x) { return x; }, 0, 1)};
}

template <class Whole>
Quantity variate_of(const Whole& law, double high) {
  return {.name = "mean",
          .truth = law.mean(),
          .variance = law.variance(),
          .skewness = 3,
          .law = BinnedLaw::from_cdf([&](double x) { return law.cdf(x); }, 0, high)};
}

Model scalar(Quantity quantity, std::size_t uniforms, const Sampler& sampler) {
  return {.quantities = {std::move(quantity)},
          .uniforms = uniforms,
          .simulate = [sampler](Uniforms& u, std::span<double> out) { out[0] = sampler(u); }};
}

/// The rank of an order of four items among all 24.
Model permutation() {
  return scalar(Quantity::count("rank", std::vector<double>(24, 1.0 / 24)), 3, [](Uniforms& u) {
    std::array items{0, 1, 2, 3};
    shuffle(std::span<int>{items}, u);
    std::ptrdiff_t rank = 0;
    for (auto item = items.begin(); item != items.end(); ++item) {
      rank = rank * (items.end() - item) +
             std::count_if(item, items.end(), [&](int later) { return later < *item; });
    }
    return static_cast<double>(rank);
  });
}

/// Beta(2, 2) under a box.
Model box() {
  return scalar(variate_of(Beta{2, 2}, 1), kLoopUniforms,
                RejectionSampler::under_box([](double x) { return x * (1 - x); }, 0, 1, 0.25));
}

/// Gamma(1/2) under the Weibull density of that shape, since sqrt(x) - x is at most 1/4.
Model envelope() {
  return scalar(
      variate_of(Gamma{0.5}, 4), kLoopUniforms,
      RejectionSampler{[](double x) { return std::exp(-x) / std::sqrt(x); }, Weibull{0.5},
                       [](double x) { return std::exp(0.2501 - std::sqrt(x)) / std::sqrt(x); }});
}

/// An atom at 0, and exponentials of rates 1 and 4.
Model mixture() {
  const auto cdf = [](double x) { return 1 - 0.5 * std::exp(-x) - 0.2 * std::exp(-4 * x); };
  return scalar({.name = "mean",
                 .truth = 0.55,
                 .variance = 1.025 - 0.55 * 0.55,
                 .skewness = 3,
                 .law = BinnedLaw::from_cdf(cdf, 0, 5)},
                2, Mixture{{0.3, 0.5, 0.2}, {atom(0), Exponential{1}, Exponential{4}}});
}

Model gaussian_vector() {
  static constexpr std::array kCovariance{1.0, -1.0, 0.0, -1.0, 5.0, 6.0, 0.0, 6.0, 10.0};
  const Normal sum{3, std::sqrt(26)};
  const auto cdf = [&](double x) { return sum.cdf(x); };
  return {
      .quantities = {{.name = "sum",
                      .truth = sum.mean(),
                      .variance = sum.variance(),
                      .skewness = 1,
                      .law = BinnedLaw::from_cdf(cdf, -13, 19)},
                     {.name = "covariance of 1 and 2", .truth = -1, .variance = 6, .skewness = 3},
                     {.name = "covariance of 2 and 3", .truth = 6, .variance = 86, .skewness = 3}},
      .uniforms = 3,
      .simulate = [vector = GaussianVector{{1, -2, 4}, kCovariance}](Uniforms& u,
                                                                     std::span<double> out) {
        std::array<double, 3> x{};
        vector(u, x);
        out[0] = x[0] + x[1] + x[2];
        out[1] = (x[0] - 1) * (x[1] + 2);
        out[2] = (x[1] + 2) * (x[2] - 4);
      }};
}

template <DiskMethod kMethod>
Model disk() {
  return {.quantities = {uniform_quantity("squared radius"), uniform_quantity("angle in turns")},
          .uniforms = kMethod == DiskMethod::inversion ? 2 : kLoopUniforms,
          .simulate = [](Uniforms& u, std::span<double> out) {
            const auto [x, y] = uniform_in_disk(u, kMethod);
            out[0] = x * x + y * y;
            out[1] = 0.5 + std::atan2(y, x) / (2 * pi);
          }};
}

Model triangle() {
  return {.quantities = {variate_of(Beta{1, 2}, 1), {.name = "covariance", .truth = 1.0 / 36}},
          .uniforms = 2,
          .simulate = [](Uniforms& u, std::span<double> out) {
            const auto [x, y] = uniform_in_triangle(u, {0, 0}, {1, 1}, {0, 1});
            out[0] = x;
            out[1] = (x - 1.0 / 3) * (y - 2.0 / 3);
          }};
}

Model make_samplers(const Spec& spec) {
  return spec.choice<Model (*)()>("kind", {{"permutation", permutation},
                                           {"box", box},
                                           {"envelope", envelope},
                                           {"mixture", mixture},
                                           {"gaussian-vector", gaussian_vector},
                                           {"disk", disk<DiskMethod::inversion>},
                                           {"disk-rejection", disk<DiskMethod::rejection>},
                                           {"triangle", triangle}})();
}

}  // namespace

ModelFamily samplers_family() {
  return {{"samplers",
           "Variates from each method of sampling",
           {{"kind",
             "permutation, box, envelope, mixture, gaussian-vector, disk, disk-rejection or "
             "triangle; the spec of any law is a model too"}}},
          {{"normal"},
           {"normal:method=box-muller", 2},
           {"normal:method=rejection", 2},
           {"normal:method=sum-of-12", 4},
           {"normal:lower=1,upper=3"},
           {"uniform:min=-1,max=3"},
           {"exponential"},
           {"weibull:shape=1.5"},
           {"cauchy"},
           {"rayleigh"},
           {"gumbel"},
           {"gamma:shape=0.5,method=rejection", 2},
           {"gamma:shape=3,method=rejection", 2},
           {"beta:a=2,b=5,method=rejection", 2},
           {"bernoulli:p=0.3"},
           {"binomial:n=25,p=0.04"},
           {"binomial:n=100,p=0.2,method=sum", 96},
           {"binomial:n=25,p=0.04,method=normal"},
           {"discrete:p=1/2/3/4"},
           {"discrete:p=1/2/3/4,method=alias"},
           {"uniform-int:min=1,max=6"},
           {"geometric:p=0.2"},
           {"geometric:p=0.2,method=trials", 4},
           {"poisson:mean=8"},
           {"poisson:mean=8,method=arrivals", 8},
           {"samplers:kind=permutation", 2},
           {"samplers:kind=box", 2},
           {"samplers:kind=envelope", 2},
           {"samplers:kind=mixture"},
           {"samplers:kind=gaussian-vector", 2},
           {"samplers:kind=disk"},
           {"samplers:kind=disk-rejection", 2},
           {"samplers:kind=triangle"}},
          make_samplers};
}

}  // namespace rngscope::models
