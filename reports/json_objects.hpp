#pragma once

#include <string_view>

#include "rngscope/core/results/report.hpp"
#include "rngscope/reports/json_text.hpp"
#include "rngscope/reports/parts/part.hpp"

/// A report as a JSON value, for the files that hold several.
namespace rngscope {

[[nodiscard]] Json report_object(const Report& report);
[[nodiscard]] Report read_report_object(const Json& object);

/// Throws Error if the word is not one that name_of() gives.
[[nodiscard]] Status parse_status(std::string_view word);

}  // namespace rngscope
