#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "rngscope/generators/open_source.hpp"
#include "rngscope/tests_stat/battery.hpp"

namespace rngscope {

struct ReportOptions {
  /// Its alpha is that of the whole report, and is divided among the parts that judge.
  BatteryOptions battery;
  bool analysis = true;
  bool streams = true;
  bool validation = true;
  /// If set, the battery's max_bytes is the limit of the whole report. Otherwise the battery has
  /// all of it, whatever the source, and the streams and validation each get a quarter as much.
  bool divide_bytes = true;
  std::optional<double> max_seconds;  ///< For the whole report.
};

/// Runs everything that applies to a generator, an outside source or a point set: the battery,
/// the exact analysis, the tests across streams and the validation.
[[nodiscard]] Report report_source(const SourceRequest& request, const ReportOptions& options = {});
/// The same, with the battery reading `opened`, which stands for the request's source.
[[nodiscard]] Report report_source(const SourceRequest& request, const ReportOptions& options,
                                   Source& opened);

/// False for standard input and pipes, whose data can be read only once.
[[nodiscard]] bool can_reopen(const std::string& spec);
/// Throws Error if the spec is bad, without reading anything that could not be read again.
void require_usable(const SourceRequest& request);

}  // namespace rngscope
