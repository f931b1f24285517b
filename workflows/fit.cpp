#include "rngscope/tests_stat/fit/fit.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/reals.hpp"
#include "rngscope/generators/variates/block_draws.hpp"
#include "rngscope/generators/variates/laws.hpp"
#include "rngscope/tests_stat/driver/driver.hpp"
#include "rngscope/tests_stat/fit/float_format.hpp"
#include "rngscope/workflows/grid_uniforms.hpp"
#include "rngscope/workflows/job_parts.hpp"

namespace rngscope {
namespace {

template <class Input>
Report described(Report report, const Input& input) {
  add_source(report, input);
  return report;
}

Report fit_unit_uniforms(RealReader& reals, FitOptions options) {
  GridUniforms uniforms{reals};
  const auto bits = uniforms.bits();
  if (reals.value_bytes() == 2 && !options.resolution &&
      (bits == kFloat16.bits || bits == kBfloat16.bits)) {
    options.resolution = bits;
    reals.add_note(fmt::format(
        "The values are multiples of 2^-{0}, as uniforms of this type often are, and were held to "
        "{0} bits.",
        *options.resolution));
  }
  return fit_reals([&](std::span<double> block) { return uniforms.fill(block); }, options);
}

Report fit_data(const SourceSpec& spec, Opening opening, const Law& law, FitOptions options) {
  if (opening.range) {
    if (law.facts().discrete || opening.range_lowered_by != 0 ||
        *opening.range != Range::of_bits(opening.range->bits())) {
      refuse(
          "fit takes the range from the law, as in --law uniform-int:min=1,max=6; leave out "
          "--range and --bits");
    }
    if (options.resolution) refuse("--bits and --resolution say the same thing; give one of them");
    options.resolution = opening.range->bits();
    opening.range.reset();
  }
  if (needs_exact_integers(options.law)) {
    opening.range = Range::of_bits(64);
    const auto words = spec.open(opening);
    return described(
        fit_integers([&](std::span<std::uint64_t> block) { return words->fill(block); }, options),
        *words);
  }
  const auto reals = open_reals(spec, opening);
  options.value_bytes = reals->value_bytes();
  if (law.facts().is_unit_uniform()) return described(fit_unit_uniforms(*reals, options), *reals);
  return described(fit_reals([&](std::span<double> block) { return reals->fill(block); }, options),
                   *reals);
}

Report fit_generator(const SourceSpec& spec, const Opening& opening, const Law& law,
                     FitOptions options) {
  if (law.facts().approximate) {
    refuse(
        "{} names an approximate method, which misses its law with any generator; choose an "
        "exact method",
        excerpt(options.law));
  }
  constexpr std::uint64_t kDefaultBytes = 32 * kMiB;
  options.run.max_bytes = options.run.max_bytes.value_or(kDefaultBytes);
  const auto source = spec.open(opening);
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

Report fit_source(const SourceSpec& source, const JobOptions& options) {
  const auto law = make_law(options.law);
  const FitOptions fit{options.law, options.resolution, options.run};
  return source.is_data() ? fit_data(source, options.opening(), *law, fit)
                          : fit_generator(source, options.opening(), *law, fit);
}

}  // namespace rngscope
