#pragma once

/// What a simulation needs: generators and their streams, point sets, samplers and estimators.

#include "rngscope/analysis/estimators/control_variates.hpp"
#include "rngscope/analysis/estimators/intervals.hpp"
#include "rngscope/analysis/estimators/output_analysis.hpp"
#include "rngscope/analysis/estimators/quadrature.hpp"
#include "rngscope/analysis/estimators/variance_reduction.hpp"
#include "rngscope/core/error.hpp"
#include "rngscope/generators/engine_source.hpp"
#include "rngscope/generators/point_sets/registry.hpp"
#include "rngscope/generators/registry.hpp"
#include "rngscope/generators/streams.hpp"
#include "rngscope/generators/variates/composite.hpp"
#include "rngscope/generators/variates/continuous.hpp"
#include "rngscope/generators/variates/discrete.hpp"
#include "rngscope/generators/variates/gamma_beta.hpp"
#include "rngscope/generators/variates/laws.hpp"
#include "rngscope/generators/variates/vectors.hpp"
