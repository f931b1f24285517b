#include "rngscope/generators/variates/composite.hpp"

#include "rngscope/generators/variates/continuous.hpp"
#include "rngscope/generators/variates/parameters.hpp"

namespace rngscope {

RejectionSampler::RejectionSampler(Density density, Sampler proposal, Density envelope,
                                   std::uint64_t max_attempts)
    : density_{std::move(density)},
      proposal_{std::move(proposal)},
      envelope_{std::move(envelope)},
      max_attempts_{max_attempts} {}

RejectionSampler RejectionSampler::under_box(Density density, double min, double max, double height,
                                             std::uint64_t max_attempts) {
  parameter::positive(height, "rejection: the height of the box");
  return {std::move(density), UniformReal{min, max}, [height](double) { return height; },
          max_attempts};
}

double RejectionSampler::operator()(Uniforms& uniforms) const {
  constexpr double kRoundingAllowance = 1 + 1e-9;
  for (std::uint64_t attempt = 0; attempt < max_attempts_; ++attempt) {
    const double x = proposal_(uniforms);
    const double target = density_(x);
    const double bound = envelope_(x);
    if (target > bound * kRoundingAllowance) {
      refuse("rejection: at {} the density {} is above its bound {}; raise the bound", x, target,
             bound);
    }
    if (uniforms.next() * bound < target) return x;
  }
  throw_stuck("the rejection sampler", max_attempts_);
}

Mixture::Mixture(std::vector<double> weights, std::vector<Sampler> components)
    : choice_{std::move(weights)}, components_{std::move(components)} {
  if (choice_.last() + 1 != std::ssize(components_)) {
    refuse("mixture: {} weights for {} components; give one each", choice_.last() + 1,
           components_.size());
  }
}

Sampler atom(double value) {
  return [value](Uniforms&) { return value; };
}

void check_truncation(double min, double max, double mass, TruncationMethod method) {
  if (min >= max)
    refuse("the law has no values from {} to {}; give a lower end below the upper", min, max);
  const double least = method == TruncationMethod::rejection ? 1e-5 : 1e-280;
  const bool usable = mass >= least;
  if (!usable) {
    refuse("the interval from {} to {} has probability {:.3g}; truncation by {} needs {:g}", min,
           max, std::max(mass, 0.0),
           method == TruncationMethod::rejection ? "rejection" : "inversion", least);
  }
}

}  // namespace rngscope
