#include <numbers>

#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

using std::numbers::pi;

Model make_buffon(const Spec& spec) {
  const double length = real_between(spec, "length", 1, 1e-3, 1);
  return {.quantities = {Quantity::probability("P[crossing]", 2 * length / pi)},
          .uniforms = 2,
          .simulate = [length](Uniforms& u, std::span<double> out) {
            const double distance = u();
            out[0] = distance <= length * std::sin(u() * pi / 2) ? 1 : 0;
          }};
}

}  // namespace

ModelFamily buffon_family() {
  return {{"buffon",
           "Buffon's needle on boards of width 1",
           {{"length", "Of the needle, from 0.001 to 1 (default 1)"}}},
          {{"buffon", 2}, {"buffon:length=0.5", 2}},
          make_buffon};
}

}  // namespace rngscope::models
