#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "rngscope/generators/inputs/reals.hpp"
#include "rngscope/generators/source_spec.hpp"

namespace rngscope {

/// Opens sources from one command that lives as long as the result. For each it is sent a line
/// "SEED COUNT", and answers with the first COUNT values of that seed, as text or in a binary
/// `format`. A source that is read further asks again for more, and ends after 2^24 values.
[[nodiscard]] std::function<std::unique_ptr<Source>(const Opening&)> served_sources(
    std::string command, const std::optional<std::string>& format);

/// The same seed's values as they were written, if `source` is one of those and they are reals.
[[nodiscard]] std::unique_ptr<RealReader> served_reals(const Source& source);

}  // namespace rngscope
