#pragma once

#include <cstdint>

#include "rngscope/core/catalog.hpp"
#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"
#include "rngscope/generators/point_sets/point_set.hpp"
#include "rngscope/generators/point_sets/randomize.hpp"
#include "rngscope/generators/source.hpp"

namespace rngscope {

/// The models and their parameters.
[[nodiscard]] Catalog model_catalog();

/// Runs samplers and models on the source, which is read once, and judges each answer against the
/// exact one at every doubling of the input. By default it draws 2^30 uniforms.
/// Each of RunOptions::only is `MODEL[:key=value,...]`, where `n` sets the replications; a model
/// named more than once is compared with itself on common random numbers.
/// Throws Error, before reading, on a bad model or parameter.
[[nodiscard]] Report validate_generator(Source& source, const RunOptions& options = {});

/// Runs each model that fits in the set's dimension on independent randomisations of it, and gives
/// the variance reduction. A check fails if the points do far worse than independent ones.
/// Randomization::none stands for the set's usual one; `n` sets the number of randomisations.
[[nodiscard]] Report validate_points(const PointSetPtr& points, Randomization how,
                                     std::uint64_t seed, const RunOptions& options = {});

}  // namespace rngscope
