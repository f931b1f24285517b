#pragma once

#include "rngscope/generators/open_source.hpp"
#include "rngscope/tests_stat/fit/fit.hpp"

namespace rngscope {

/// Tests a file, a pipe or a command's output against a law. A generator or plugin drives the
/// library's own sampler for that law. For a continuous law, a request's range of 2^b values
/// declares a resolution of b bits. Throws Error on a bad spec or bad input.
[[nodiscard]] Report fit_source(SourceRequest request, FitOptions options);

}  // namespace rngscope
