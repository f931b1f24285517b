#pragma once

#include <optional>

#include "rngscope/analysis/equidistribution/linear_structure.hpp"
#include "rngscope/analysis/period/cycle.hpp"
#include "rngscope/analysis/period/factoring.hpp"
#include "rngscope/core/results/generator_analysis.hpp"
#include "rngscope/generators/engines/algebra.hpp"

/// The period of each kind of recurrence, from its current state.
namespace rngscope {

[[nodiscard]] PeriodAnalysis period_of(const LcgAlgebra& lcg, Factorizer& factorizer);
[[nodiscard]] PeriodAnalysis period_of(const MrgAlgebra& mrg, Factorizer& factorizer);
[[nodiscard]] PeriodAnalysis period_of(const CarryAlgebra& carry, Factorizer& factorizer);
[[nodiscard]] PeriodAnalysis period_of(const LaggedAlgebra& lagged, Factorizer& factorizer);
[[nodiscard]] PeriodAnalysis period_of(const LinearStructure& linear, Factorizer& factorizer);
[[nodiscard]] PeriodAnalysis period_of(const CounterAlgebra& counter);

/// Steps through the states of an LCG, MRG or GF(2)-linear generator, if it has at most 2^22.
[[nodiscard]] std::optional<CycleWalk> walk_states(const ExactAlgebra& algebra, CycleFinder finder);

/// Sets the claim and value, with a remark on what is proved if the bounds do not meet.
void record_order(const OrderBounds& order, PeriodAnalysis& period);

}  // namespace rngscope
