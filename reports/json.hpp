#pragma once

#include <string>
#include <string_view>

#include "rngscope/core/results/report.hpp"

namespace rngscope {

/// The `schema` field of reports and baselines. docs/report.schema.json describes the format.
inline constexpr int kJsonSchemaVersion = 1;

/// Everything in the report, but `sample` is cut to 32 bits a value. Bytes that are not UTF-8
/// become U+FFFD, and numbers that are not finite become null.
[[nodiscard]] std::string report_to_json(const Report& report);
/// Throws Error, naming the text as `origin`, if it is not a report that this version can read.
[[nodiscard]] Report report_from_json(std::string_view text, std::string_view origin = "the text");

/// The words of the `verdict` and `ended` fields.
[[nodiscard]] std::string_view name_of(Verdict verdict);
[[nodiscard]] std::string_view name_of(Status status);
[[nodiscard]] std::string_view name_of(Ended ended);

/// A value in [0, 1) as the 32-bit fraction that a saved report keeps.
[[nodiscard]] std::uint32_t sample_fraction(double value);

}  // namespace rngscope
