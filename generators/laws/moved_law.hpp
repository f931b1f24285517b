#pragma once

#include <memory>
#include <utility>

#include "rngscope/generators/variates/laws.hpp"

namespace rngscope {

/// location + scale X.
class MovedLaw final : public Law {
 public:
  MovedLaw(std::shared_ptr<const Law> law, double location, double scale, const LawFacts& facts,
           std::unique_ptr<Law> centred = nullptr)
      : Law{facts},
        law_{std::move(law)},
        location_{location},
        scale_{scale},
        centred_{std::move(centred)} {}

  [[nodiscard]] static LawFacts moved(LawFacts facts, double location, double scale) {
    facts.min = location + scale * facts.min;
    facts.max = location + scale * facts.max;
    if (facts.mean) facts.mean = location + scale * *facts.mean;
    if (facts.variance) facts.variance = scale * scale * *facts.variance;
    return facts;
  }

  double sample(Uniforms& uniforms) const override {
    return location_ + scale_ * law_->sample(uniforms);
  }
  [[nodiscard]] double cdf(double x) const override { return law_->cdf(unmoved(x)); }
  [[nodiscard]] double survival(double x) const override { return law_->survival(unmoved(x)); }
  [[nodiscard]] double density(double x) const override {
    return law_->density(unmoved(x)) / scale_;
  }
  [[nodiscard]] double quantile(double u) const override {
    return location_ + scale_ * law_->quantile(u);
  }
  [[nodiscard]] const Law* centred() const override { return centred_.get(); }

 private:
  [[nodiscard]] double unmoved(double x) const { return (x - location_) / scale_; }

  std::shared_ptr<const Law> law_;
  double location_;
  double scale_;
  std::unique_ptr<Law> centred_;
};

[[nodiscard]] inline std::unique_ptr<Law> moved_law(std::shared_ptr<const Law> law, double location,
                                                    double scale) {
  const LawFacts facts = MovedLaw::moved(law->facts(), location, scale);
  return std::make_unique<MovedLaw>(std::move(law), location, scale, facts);
}

}  // namespace rngscope
