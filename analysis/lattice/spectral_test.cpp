#include "rngscope/analysis/lattice/spectral_test.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "rngscope/analysis/lattice/dual_lattice.hpp"
#include "rngscope/analysis/lattice/merit.hpp"

namespace rngscope {
namespace {

SpectralFigure figure_of(DualLattice& dual) {
  std::vector<BigInt> h = dual.shortest_vector();
  const int sign = sgn(*std::ranges::find_if(h, [](const BigInt& x) { return x != 0; }));
  SpectralFigure figure;
  BigInt width;
  bool mixed_signs = false;
  for (BigInt& entry : h) {
    entry *= sign;
    width += abs(entry);
    mixed_signs = mixed_signs || entry < 0;
    figure.vector.push_back(entry.get_str());
  }
  // h.u spans an interval of this width over [0, 1)^t, open unless it ends at the origin.
  figure.planes = BigInt{mixed_signs ? width - 1 : width}.get_str();
  const BigInt nu2 = squared_norm(h);
  const double log2_nu = log2_of(nu2) / 2;
  figure.nu2 = nu2.get_str();
  figure.log10_spacing = -log2_nu * std::log10(2.0);
  figure.log10_merit =
      std::min(0.0, log2_nu - log2_ideal_length(h.size(), dual.log2_density())) * std::log10(2.0);
  return figure;
}

struct Projection {
  std::vector<std::uint64_t> indices;
  BigInt nu2;
};

void keep_worse(std::optional<Projection>& worst, const std::optional<Projection>& other) {
  if (other && (!worst || other->nu2 < worst->nu2)) worst = other;
}

/// What one last index j gives: its pair, and the worst of its triples.
struct ProjectionRow {
  std::uint64_t last = 0;
  std::uint64_t searched = 0;
  std::optional<Projection> pair;
  std::optional<Projection> triple;
};

void search_row(const OutputLattice& lattice, const std::vector<std::vector<BigInt>>& forms,
                const Stop& stop, ProjectionRow& row) {
  if (stop.requested()) return;
  DualLattice pair{lattice.recurrence.modulus};
  pair.add_coordinate(forms[0]);
  pair.add_coordinate(forms[row.last]);
  row.pair = {{0, row.last}, squared_norm(pair.shortest_vector())};
  for (row.searched = 1; row.searched < row.last && !stop.requested(); ++row.searched) {
    DualLattice triple = pair;
    triple.add_coordinate(forms[row.searched]);
    keep_worse(row.triple,
               Projection{{0, row.searched, row.last}, squared_norm(triple.shortest_vector())});
  }
}

}  // namespace

std::vector<SpectralFigure> successive_figures(const OutputLattice& lattice, std::size_t dimensions,
                                               const Stop& stop) {
  std::vector<SpectralFigure> figures;
  DualLattice dual{lattice.recurrence.modulus};
  for (std::size_t t = 1; t <= dimensions && !stop.requested(); ++t) {
    dual.add_coordinate(lattice.form(t - 1));
    if (t > lattice.recurrence.order()) figures.push_back(figure_of(dual));
  }
  return figures;
}

SpectralFigure lacunary_figure(const OutputLattice& lattice,
                               std::span<const std::uint64_t> indices) {
  DualLattice dual{lattice.recurrence.modulus};
  for (const std::uint64_t index : indices) {
    dual.add_coordinate(lattice.form(index));
    dual.reduce();
  }
  SpectralFigure figure = figure_of(dual);
  figure.indices.assign(indices.begin(), indices.end());
  return figure;
}

std::uint64_t default_projection_span(const OutputLattice& lattice) {
  constexpr std::size_t kCheapBits = 2048;
  if (bit_length(lattice.recurrence.modulus) > kCheapBits) return 8;
  return lattice.long_lag > 64 ? 32 : std::max<std::size_t>(32, lattice.long_lag);
}

void search_projections(const OutputLattice& lattice, std::uint64_t span, const Stop& stop,
                        SpectralAnalysis& analysis) {
  std::vector<ProjectionRow> rows(span);
  for (std::uint64_t j = 1; j <= span; ++j) rows[j - 1].last = j;
  if (lattice.long_lag > span) rows.push_back({.last = lattice.long_lag});
  std::vector<std::vector<BigInt>> forms(rows.back().last + 1);
  for (std::size_t i = 0; i < forms.size(); ++i) {
    if (stop.requested()) return;
    forms[i] = lattice.form(i);
  }
  tbb::parallel_for(std::size_t{0}, rows.size(),
                    [&](std::size_t i) { search_row(lattice, forms, stop, rows[i]); });
  ProjectionRow all;
  for (const ProjectionRow& row : rows) {
    analysis.projections_searched += row.searched;
    keep_worse(all.pair, row.pair);
    keep_worse(all.triple, row.triple);
  }
  for (const auto& worst : {all.pair, all.triple}) {
    if (worst) analysis.worst_projections.push_back(lacunary_figure(lattice, worst->indices));
  }
}

}  // namespace rngscope
