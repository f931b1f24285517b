#pragma once

#include <string_view>

#include "rngscope/reports/listing.hpp"

namespace rngscope {

/// Everything that a spec or a flag can name, with its parameters. `wanted` narrows it to a kind,
/// such as "generators", or to the entries of one name. Throws Error if it is neither.
[[nodiscard]] Listing list_catalogs(std::string_view wanted = {});

}  // namespace rngscope
