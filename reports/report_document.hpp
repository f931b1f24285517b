#pragma once

#include <string_view>
#include <vector>

#include "rngscope/core/results/report.hpp"
#include "rngscope/reports/document.hpp"

/// The sections of a report on one source.
namespace rngscope {

[[nodiscard]] Document describe_report(const Report& report, bool with_figures);

/// The failures, worst first: at most `limit` meanings, from as many families as possible.
/// For the rest, the reader is sent to `full_list`.
[[nodiscard]] std::vector<Block> describe_failures(const Report& report, std::size_t limit,
                                                   std::string_view full_list);
/// Every statistic, in battery order.
[[nodiscard]] Table results_table(const Report& report);

}  // namespace rngscope
