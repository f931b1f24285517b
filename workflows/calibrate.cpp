#include "rngscope/workflows/calibrate.hpp"

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/tests_stat/batteries/tables.hpp"
#include "rngscope/tests_stat/calibration.hpp"
#include "rngscope/tests_stat/runner/run_rows.hpp"

namespace rngscope {

Report calibrate_battery(const SourceRequest& request, const BatteryOptions& options,
                         std::uint64_t runs) {
  if (options.battery == Battery::smallcrush || options.battery == Battery::nist) {
    refuse("{} keeps its published null laws; calibrate quick, standard or deep",
           name_of(options.battery));
  }
  if (!open_source(request)->seed()) {
    refuse(
        "{} takes no seed, so its runs would not be independent; use a generator such as chacha20",
        excerpt(request.spec));
  }
  const auto open = [&](std::uint64_t run) {
    SourceRequest reseeded = request;
    reseeded.seed += run;
    return open_source(reseeded);
  };
  const auto rows = select_rows(options.battery == Battery::deep ? deep_rows() : standard_rows(),
                                options.run.only);
  Report report = calibrate(rows, open, runs, options.run);
  report.source = request.spec;
  report.battery = name_of(options.battery);
  return report;
}

}  // namespace rngscope
