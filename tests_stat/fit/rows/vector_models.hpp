#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "rngscope/generators/laws/row_laws.hpp"
#include "rngscope/generators/variates/laws.hpp"

namespace rngscope::rows {

using Vector = std::span<const double>;
using TwoUniforms = std::array<double, 2>;

/// What is known exactly of a law of vectors.
class VectorModel {
 public:
  virtual ~VectorModel() = default;

  /// The law of one coordinate.
  [[nodiscard]] virtual std::unique_ptr<Law> margin(std::size_t i) const = 0;
  /// Why the law cannot give a finite x, each of whose coordinates may be off by its `error`.
  [[nodiscard]] virtual std::optional<std::string> objection(Vector x, Vector error) const = 0;
  /// Two coordinates as independent uniforms: how large they are together, and how that is shared
  /// between them. `dither` is for a discrete law, and for a pair whose size is fixed.
  [[nodiscard]] virtual TwoUniforms of_pair(Vector x, std::size_t i, std::size_t j,
                                            TwoUniforms dither) const = 0;
  [[nodiscard]] virtual double correlation(std::size_t i, std::size_t j) const = 0;
  /// A uniform from the whole vector, if the law has one that says more than its pairs do.
  [[nodiscard]] virtual std::optional<double> of_whole(Vector /*x*/) const { return std::nullopt; }

  /// The most that rounding moves a share of a simplex.
  double share_error = 0;
  /// Pairs have a smooth density, which a value that is spread over its rounding cell nearly keeps.
  bool is_smooth = false;
  bool is_discrete = false;
  /// Samplers reach a coordinate by subtracting from 1, so small ones have only absolute accuracy.
  bool is_on_simplex = false;
};

/// `law` must outlive it.
[[nodiscard]] std::unique_ptr<VectorModel> model_of(const RowLaw& law);

}  // namespace rngscope::rows
