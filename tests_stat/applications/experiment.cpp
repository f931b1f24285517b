#include "rngscope/tests_stat/applications/experiment.hpp"

#include <algorithm>

namespace rngscope {
namespace {

/// Replications between updates of the tallies, which are faster on a block.
constexpr std::size_t kChunk = 256;

Status worst_of_checks(std::span<const TestResult> results) {
  for (const Status status : {Status::fail, Status::suspicious, Status::pass}) {
    if (std::ranges::count(results, status, &TestResult::verdict) > 0) return status;
  }
  return Status::skipped;
}

}  // namespace

SimulationLane::SimulationLane(const PlannedModel& plan, std::uint64_t replications)
    : plan_{&plan},
      simulate_{plan.model.simulate},
      to_discard_{plan.model.warm_up},
      remaining_{replications} {
  observations_.reserve(plan.model.quantities.size());
  for (const Quantity& quantity : plan.model.quantities) {
    observations_.emplace_back(quantity, observations_.empty());
  }
}

std::size_t SimulationLane::appetite(std::size_t offered, std::size_t promised) const {
  if (stuck_ || remaining_ == 0) return 0;

  offered = std::max(offered - offered % granule(), granule());
  const std::size_t held = carried_.size() + promised;
  if (remaining_ > offered + held) return offered;
  const std::size_t most = (remaining_ + to_discard_) * plan_->model.uniforms;
  return std::min(offered, most - std::min(most, held));
}

void SimulationLane::feed(std::span<const double> block) {
  if (stuck_ || remaining_ == 0) return;
  carried_.insert(carried_.end(), block.begin(), block.end());
  if (carried_.size() < plan_->model.uniforms) return;
  Uniforms uniforms{carried_};
  try {
    simulate(uniforms, carried_.size());
  } catch (const EndOfUniforms&) {
    stuck_ = true;
  } catch (const StuckSampler&) {
    stuck_ = true;
  }
  carried_.erase(carried_.begin(), carried_.begin() + static_cast<std::ptrdiff_t>(uniforms.used()));
}

void SimulationLane::simulate(Uniforms& uniforms, std::uint64_t available) {
  const std::uint64_t last_start = available - plan_->model.uniforms;
  std::vector<double> outputs(observations_.size());
  for (; to_discard_ > 0 && uniforms.used() <= last_start; --to_discard_) {
    simulate_(uniforms, outputs);
  }
  std::vector<double> columns(outputs.size() * kChunk);
  while (remaining_ > 0 && uniforms.used() <= last_start) {
    const std::size_t most = std::min<std::uint64_t>(kChunk, remaining_);
    std::size_t rows = 0;
    for (; rows < most && uniforms.used() <= last_start; ++rows) {
      simulate_(uniforms, outputs);
      for (std::size_t i = 0; i < outputs.size(); ++i) columns[i * kChunk + rows] = outputs[i];
    }
    remaining_ -= rows;
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      observations_[i].add(std::span{columns}.subspan(i * kChunk, rows));
    }
  }
}

void SimulationLane::fields(Archive& archive) {
  archive(simulate_, to_discard_, remaining_, stuck_, carried_);
  for (Observations& seen : observations_) archive(seen);
}

Experiment::Experiment(const PlannedModel& plan, std::size_t lanes) : plan_{&plan} {
  lanes_.reserve(lanes);
  for (std::size_t i = 0; i < lanes; ++i) {
    lanes_.emplace_back(plan, plan.replications ? (*plan.replications + i) / lanes : kMaxUInt64);
  }
}

std::vector<Observations> Experiment::pooled() const {
  std::vector<Observations> all = lanes_.front().observations();
  for (const SimulationLane& lane : std::span{lanes_}.subspan(1)) {
    for (std::size_t i = 0; i < all.size(); ++i) all[i].merge(lane.observations()[i]);
  }
  return all;
}

void Experiment::add_checks(std::vector<Check>& checks) {
  first_check_ = checks.size();
  const TestLabel& label = plan_->label;
  for (const Observations& seen : pooled()) {
    for (const Statistic& statistic : seen.statistics()) {
      checks.push_back(
          {label, statistic.name, label.family == kSamplerFamily ? "a sampler" : "a model", true});
    }
  }
}

void Experiment::observe(Look& seen) const {
  const std::size_t first = seen.size();
  for (const Observations& quantity : pooled()) {
    for (Statistic& statistic : quantity.statistics())
      seen.push_back({seen.size(), std::move(statistic)});
  }
  if (seen.size() > first && std::ranges::any_of(lanes_, &SimulationLane::stuck)) {
    seen[first].statistic.tails = Tails::from_upper(kLogImpossible);
    seen[first].statistic.detail = "a replication never ended, as a loop does on a stuck source";
  }
}

void Experiment::write(Report& report) const {
  auto results = std::span{report.results}.subspan(first_check_);
  const std::vector<Observations> all = pooled();
  const Model& model = plan_->model;
  ModelOutcome outcome{plan_->label.test, plan_->label.family, model.reference, model.approximate,
                       all.front().tally().count()};
  if (outcome.replications < 2) return;
  for (std::size_t i = 0; i < all.size(); ++i) {
    SimulatedAnswer answer = all[i].answer();
    const std::size_t checks = all[i].statistics().size();
    answer.verdict = worst_of_checks(results.first(checks));
    results = results.subspan(checks);
    if (const auto terms = model.quantities[i].difference_of; terms && answer.variance > 0) {
      answer.variance_reduction =
          (outcome.answers[terms->first].variance + outcome.answers[terms->second].variance) /
          answer.variance;
    }
    outcome.answers.push_back(std::move(answer));
  }
  report.validation->models.push_back(std::move(outcome));
}

}  // namespace rngscope
