#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <variant>

#include "rngscope/core/results/report.hpp"
#include "rngscope/reports/comparison.hpp"
#include "rngscope/reports/gate/gate_report.hpp"

namespace rngscope {

/// What the JSON of any judging command holds.
using SavedResult = std::variant<Report, Comparison, GateReport>;

[[nodiscard]] std::string comparison_to_json(const Comparison& comparison);
[[nodiscard]] std::string gate_to_json(const GateReport& gate);

/// Throws Error, naming the text as `origin`, if this version cannot read it.
[[nodiscard]] SavedResult saved_from_json(std::string_view text, std::string_view origin);
[[nodiscard]] SavedResult load_saved(const std::filesystem::path& path);

}  // namespace rngscope
