#pragma once

/// Testing a generator or a sampler, and writing the report. rngscope::jobs has every command.

#include <utility>

#include "rngscope/core/error.hpp"
#include "rngscope/core/version.hpp"
#include "rngscope/generators/engine_source.hpp"
#include "rngscope/generators/open_source.hpp"
#include "rngscope/generators/registry.hpp"
#include "rngscope/reports/json.hpp"
#include "rngscope/reports/render.hpp"
#include "rngscope/reports/saved.hpp"
#include "rngscope/tests_stat/applications/validate.hpp"
#include "rngscope/tests_stat/battery.hpp"
#include "rngscope/tests_stat/fit/fit.hpp"
#include "rngscope/tests_stat/streams/streams.hpp"
#include "rngscope/workflows/jobs.hpp"

namespace rngscope {

/// Runs a battery, `quick` by default, on any C++ UniformRandomBitGenerator.
template <std::uniform_random_bit_generator Engine>
[[nodiscard]] Report test_engine(Engine engine,
                                 const BatteryOptions& options = {.battery = Battery::quick}) {
  EngineSource<Engine> source{std::move(engine)};
  Report report = run_battery(source, options);
  report.source = "C++ engine";
  return report;
}

}  // namespace rngscope
