#pragma once

#include <memory>

#include "rngscope/core/catalog.hpp"
#include "rngscope/generators/inputs/value_extent.hpp"
#include "rngscope/generators/source_spec.hpp"

namespace rngscope {

/// Stands for the seed in a command.
inline constexpr std::string_view kSeedMark = "{seed}";

/// Opens a spec that is_data(). Reals in [0, 1] become the integers they carry.
[[nodiscard]] std::unique_ptr<Source> open_data_source(const SourceSpec& spec,
                                                       const Opening& opening);

[[nodiscard]] std::optional<Interval> declared_range(const Opening& opening);

/// The ways to name numbers from outside.
[[nodiscard]] Catalog outside_source_catalog();

}  // namespace rngscope
