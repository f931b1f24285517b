#pragma once

#include "rngscope/reports/gate/baseline.hpp"
#include "rngscope/workflows/gate/config.hpp"

namespace rngscope {

struct Measurement {
  Report report;
  std::optional<StreamFingerprint> stream;  ///< Absent where no battery ran.
};

[[nodiscard]] bool is_point_set(const GateSource& source);
/// Throws Error on a spec, law or choice of tests that cannot run. Reads nothing that is read once.
void require_measurable(const GateSource& source);
/// Runs what the source's keys ask for: a fit or a battery, and a match.
[[nodiscard]] Measurement measure(const GateSource& source);

}  // namespace rngscope
