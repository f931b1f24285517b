#include "rngscope/reports/json_objects.hpp"
#include "rngscope/reports/parts/part.hpp"
#include "rngscope/reports/parts/validation_sections.hpp"

namespace rngscope {

void json_fields(RecordOf<OutputHistogram> auto& histogram, const auto& field) {
  field("low", histogram.low);
  field("width", histogram.width);
  field("observed", histogram.observed);
  field("expected", histogram.expected);
}

void json_fields(RecordOf<VarianceAtSize> auto& size, const auto& field) {
  field("points", size.points);
  field("variance", size.variance);
}

void json_fields(RecordOf<RqmcGain> auto& gain, const auto& field) {
  field("points", gain.points);
  field("variance_per_point", gain.variance_per_point);
  field("monte_carlo_variance", gain.monte_carlo_variance);
  field("slope", gain.slope);
  field("convergence", gain.convergence);
}

void json_fields(RecordOf<SimulatedAnswer> auto& answer, const auto& field) {
  field("quantity", answer.quantity);
  field("verdict", answer.verdict);
  field("estimate", answer.estimate);
  field("standard_error", answer.standard_error);
  field("low", answer.low);
  field("high", answer.high);
  field("truth", answer.truth);
  field("truth_error", answer.truth_error);
  field("z", answer.z);
  field("variance", answer.variance);
  field("exact_variance", answer.exact_variance);
  field("coverage", answer.coverage);
  field("intervals", answer.intervals);
  field("variance_reduction", answer.variance_reduction);
  field("histogram", answer.histogram);
  field("rqmc", answer.rqmc);
}

void json_fields(RecordOf<ModelOutcome> auto& outcome, const auto& field) {
  field("model", outcome.model);
  field("family", outcome.family);
  field("reference", outcome.reference);
  field("approximate", outcome.approximate);
  field("replications", outcome.replications);
  field("answers", outcome.answers);
}

namespace {

constexpr auto kValidationFields = [](auto& report, const auto& field) {
  if (field.has("validation", report.validation)) field("validation", report.validation->models);
};

}  // namespace

const Part kValidationPart{kValidationFields, kValidationFields, describe_validation};

}  // namespace rngscope
