#pragma once

#include <optional>
#include <span>
#include <vector>

#include "rngscope/core/error.hpp"
#include "rngscope/generators/inputs/reals.hpp"

namespace rngscope {

/// Reads uniforms that may be multiples of 2^-b for a small b, as libraries draw narrow floats. If
/// the first ones are that but for decimal rounding, it is undone.
class GridUniforms {
 public:
  explicit GridUniforms(RealReader& reals);

  [[nodiscard]] std::optional<int> bits() const { return bits_; }
  std::size_t fill(std::span<double> values);

 private:
  void undo_rounding(std::span<double> values) const;

  RealReader& reals_;
  std::vector<double> first_;
  std::size_t given_ = 0;
  std::optional<Error> failure_;  ///< Due after the first values.
  std::optional<int> bits_;
  double printing_error_ = 0;  ///< The largest in the first values, in steps of the grid.
};

}  // namespace rngscope
