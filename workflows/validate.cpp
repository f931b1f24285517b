#include "rngscope/workflows/validate.hpp"

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/point_sets/registry.hpp"
#include "rngscope/tests_stat/applications/validate.hpp"

namespace rngscope {
namespace {

Report validate_point_set(const SourceRequest& request, const RunOptions& options) {
  if (request.range || request.column) {
    refuse("{} is a point set; --bits, --range and --column are for stdin, file and exec",
           excerpt(request.spec));
  }
  const PointSetRecipe recipe = read_point_set(request.spec, request.seed);
  return validate_points(recipe.points, recipe.randomization, request.seed, options);
}

}  // namespace

Report validate_source(const SourceRequest& request, const RunOptions& options) {
  Report report = is_point_set(request.spec) ? validate_point_set(request, options)
                                             : validate_generator(*open_source(request), options);
  report.source = request.spec;
  return report;
}

}  // namespace rngscope
