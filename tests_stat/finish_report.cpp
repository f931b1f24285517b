#include "rngscope/tests_stat/finish_report.hpp"

#include "rngscope/core/version.hpp"

namespace rngscope {

void finish_report(Report& report, const Source& source, const RunOptions& options) {
  report.reading = source.reading();
  report.seed = source.seed();
  for (std::string& note : source.notes()) report.notes.push_back(std::move(note));
  report.version = version();
  report.alpha = options.alpha;
  report.interrupted = options.stop.interrupted();
  report.verdict = verdict_of(report);
}

}  // namespace rngscope
