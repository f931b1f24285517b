#include "rngscope/workflows/report_source.hpp"

#include <filesystem>

#include "rngscope/core/spec.hpp"

namespace rngscope {

Report report_source(const SourceRequest& request, const ReportOptions& options, Source& opened) {
  Report report = run_battery(opened, options.battery);
  report.source = request.spec;
  return report;
}

Report report_source(const SourceRequest& request, const ReportOptions& options) {
  return report_source(request, options, *open_source(request));
}

bool can_reopen(const std::string& spec) {
  const std::string name = Spec::name_of(spec);
  if (name.starts_with("stdin")) return false;
  if (!name.starts_with("file")) return true;
  std::error_code ignored;
  const auto status = std::filesystem::status(spec.substr(spec.find(':') + 1), ignored);
  return !is_fifo(status) && !is_socket(status);
}

void require_usable(const SourceRequest& request) {
  if (can_reopen(request.spec)) static_cast<void>(open_source(request));
}

}  // namespace rngscope
