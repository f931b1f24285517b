#include "rngscope/workflows/test_source.hpp"

namespace rngscope {

Report test_source(const SourceRequest& request, const BatteryOptions& options) {
  Report report = run_battery(*open_source(request), options);
  report.source = request.spec;
  return report;
}

}  // namespace rngscope
