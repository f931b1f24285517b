#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/core/results/generator_analysis.hpp"
#include "rngscope/core/stop.hpp"
#include "rngscope/generators/engines/algebra.hpp"

/// The spectral test. The points (u[i1], ..., u[it]) of a linear recurrence lie on parallel
/// hyperplanes h.u = integer, 1/|h| apart, for each h in the dual lattice; the shortest h gives the
/// widest gaps. The merit is its length over the greatest that a lattice so dense can have.
namespace rngscope {

/// The recurrence modulo m whose lattice holds a generator's outputs.
struct OutputLattice {
  ModularRecurrence recurrence;
  Luxury luxury;                   ///< Which of its values are output.
  std::size_t long_lag = 1;        ///< The generator's own, in outputs.
  std::vector<std::string> scope;  ///< How it stands to the generator, a sentence each.

  /// Output `index` as a linear form in the first k values.
  [[nodiscard]] std::vector<BigInt> form(std::uint64_t index) const;
};

/// Absent if the generator has no such lattice.
[[nodiscard]] std::optional<OutputLattice> output_lattice(const ExactAlgebra& algebra);

/// Successive outputs, for each t above the order and up to `dimensions`; fewer if stopped.
[[nodiscard]] std::vector<SpectralFigure> successive_figures(const OutputLattice& lattice,
                                                             std::size_t dimensions,
                                                             const Stop& stop = {});
/// Two or more distinct indices.
[[nodiscard]] SpectralFigure lacunary_figure(const OutputLattice& lattice,
                                             std::span<const std::uint64_t> indices);

/// A span that covers the generator's lags where that takes no more than seconds.
[[nodiscard]] std::uint64_t default_projection_span(const OutputLattice& lattice);
/// Finds the pair {0, j} and the triple {0, i, j} with the widest gaps, for i < j, over every j up
/// to `span` and j equal to the long lag. Runs on all cores.
void search_projections(const OutputLattice& lattice, std::uint64_t span, const Stop& stop,
                        SpectralAnalysis& analysis);

}  // namespace rngscope
