#include "rngscope/workflows/fit.hpp"

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/reals.hpp"
#include "rngscope/generators/variates/block_draws.hpp"
#include "rngscope/generators/variates/laws.hpp"

namespace rngscope {
namespace {

template <class Input>
Report described(Report report, const Input& input) {
  report.reading = input.reading();
  report.seed = input.seed();
  for (std::string& note : input.notes()) report.notes.push_back(std::move(note));
  return report;
}

Report fit_data(SourceRequest request, const Law& law, FitOptions options) {
  if (request.range) {
    if (law.facts().discrete || *request.range != Range::of_bits(request.range->bits())) {
      refuse(
          "fit takes the range from the law, as in --law uniform-int:min=1,max=6; leave out "
          "--range and --bits");
    }
    if (options.resolution) refuse("--bits and --resolution say the same thing; give one of them");
    options.resolution = request.range->bits();
    request.range.reset();
  }
  if (needs_exact_integers(options.law)) {
    request.range = Range::of_bits(64);
    const auto words = open_source(request);
    return described(
        fit_integers([&](std::span<std::uint64_t> block) { return words->fill(block); }, options),
        *words);
  }
  const auto reals = open_reals(request);
  options.value_bytes = reals->value_bytes();
  return described(fit_reals([&](std::span<double> block) { return reals->fill(block); }, options),
                   *reals);
}

Report fit_generator(const SourceRequest& request, const Law& law, FitOptions options) {
  if (law.facts().approximate) {
    refuse(
        "{} names an approximate method, which misses its law with any generator; choose an "
        "exact method",
        excerpt(options.law));
  }
  constexpr std::uint64_t kDefaultBytes = 32 * kMiB;
  options.run.max_bytes = options.run.max_bytes.value_or(kDefaultBytes);
  const auto source = open_source(request);
  Uniforms uniforms{*source};
  Report report = described(
      law.facts().uniform_integers
          ? fit_integers(block_draws([&] { return law.sample_integer(uniforms); }), options)
          : fit_reals(block_draws([&] { return law.sample(uniforms); }), options),
      *source);
  report.reading = "variates that rngscope's own sampler drew from " + report.reading;
  return report;
}

}  // namespace

Report fit_source(SourceRequest request, FitOptions options) {
  const auto law = make_law(options.law);
  Report report = is_data_source(request.spec) ? fit_data(request, *law, std::move(options))
                                               : fit_generator(request, *law, std::move(options));
  report.source = std::move(request.spec);
  return report;
}

}  // namespace rngscope
