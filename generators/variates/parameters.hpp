#pragma once

#include <cmath>
#include <string_view>

#include "rngscope/core/refuse.hpp"

/// Checks for the constructors of samplers. Each returns its value, or throws Error naming `what`.
namespace rngscope::parameter {

inline double finite(double value, std::string_view what) {
  if (!std::isfinite(value)) refuse("{} must be a finite number, not {}", what, value);
  return value;
}

inline double positive(double value, std::string_view what) {
  if (finite(value, what) <= 0) refuse("{} must be above 0, not {}", what, value);
  return value;
}

inline double within(double value, double min, double max, std::string_view what) {
  if (finite(value, what) < min || value > max) {
    refuse("{} must be from {:g} to {:g}, not {}", what, min, max, value);
  }
  return value;
}

}  // namespace rngscope::parameter
