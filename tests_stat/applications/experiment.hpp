#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "rngscope/core/results/report.hpp"
#include "rngscope/tests_stat/applications/checks.hpp"
#include "rngscope/tests_stat/applications/selection.hpp"
#include "rngscope/tests_stat/driver/suite.hpp"

namespace rngscope {

/// One copy of a model, which sees the blocks that it is given as one unbroken sequence.
/// A replication starts only when its most uniforms are at hand, so none is ever cut short, and
/// what a replication draws has no say in whether it counts.
class SimulationLane {
 public:
  /// `plan` must outlive this.
  SimulationLane(const PlannedModel& plan, std::uint64_t replications);

  void feed(std::span<const double> block);

  /// How many of `offered` uniforms it takes after a block of `promised`: fewer near its last
  /// replication, and then none.
  [[nodiscard]] std::size_t appetite(std::size_t offered, std::size_t promised) const;
  /// Its blocks are whole multiples of this many uniforms.
  [[nodiscard]] std::size_t granule() const { return plan_->compares ? plan_->model.uniforms : 1; }
  /// A replication did not end within its uniforms.
  [[nodiscard]] bool stuck() const { return stuck_; }
  [[nodiscard]] const std::vector<Observations>& observations() const { return observations_; }

  void fields(Archive& archive);

 private:
  void simulate(Uniforms& uniforms, std::uint64_t available);

  const PlannedModel* plan_;
  Simulator simulate_;
  std::uint64_t to_discard_;
  std::uint64_t remaining_;
  bool stuck_ = false;
  std::vector<double> carried_;
  std::vector<Observations> observations_;
};

/// A model's lanes, and the checks on their pooled replications.
class Experiment {
 public:
  /// `plan` must outlive this.
  Experiment(const PlannedModel& plan, std::size_t lanes);

  [[nodiscard]] const PlannedModel& plan() const { return *plan_; }
  [[nodiscard]] std::span<SimulationLane> lanes() { return lanes_; }

  /// Appends its checks to the plan's, and remembers their place.
  void add_checks(std::vector<Check>& checks);
  /// Appends the statistics of everything seen so far.
  void observe(Look& seen) const;
  /// Adds the answers to a report that has its results and a Validation.
  void write(Report& report) const;

 private:
  [[nodiscard]] std::vector<Observations> pooled() const;

  const PlannedModel* plan_;
  std::vector<SimulationLane> lanes_;
  std::size_t first_check_ = 0;
};

}  // namespace rngscope
