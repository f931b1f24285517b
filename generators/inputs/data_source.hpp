#pragma once

#include <memory>

#include "rngscope/core/catalog.hpp"
#include "rngscope/generators/open_source.hpp"

namespace rngscope {

/// Opens a spec for which is_data_source() holds. Reals in [0, 1] become the integers they carry.
[[nodiscard]] std::unique_ptr<Source> open_data_source(const SourceRequest& request);

/// The ways to name numbers from outside.
[[nodiscard]] Catalog outside_source_catalog();

}  // namespace rngscope
