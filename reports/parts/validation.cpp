#include "rngscope/reports/parts/validation.hpp"

#include <nlohmann/json.hpp>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/reports/json.hpp"
#include "rngscope/reports/json_objects.hpp"
#include "rngscope/reports/parts/part.hpp"

namespace rngscope {
namespace {

template <class Record, class Named>
concept RecordOf = std::same_as<std::remove_const_t<Record>, Named>;

// Each record names its fields once, for writing and for reading.

void fields(RecordOf<OutputHistogram> auto& histogram, const auto& field) {
  field("low", histogram.low);
  field("width", histogram.width);
  field("observed", histogram.observed);
  field("expected", histogram.expected);
}

void fields(RecordOf<VarianceAtSize> auto& size, const auto& field) {
  field("points", size.points);
  field("variance", size.variance);
}

void fields(RecordOf<RqmcGain> auto& gain, const auto& field) {
  field("points", gain.points);
  field("variance_per_point", gain.variance_per_point);
  field("monte_carlo_variance", gain.monte_carlo_variance);
  field("slope", gain.slope);
  field("convergence", gain.convergence);
}

void fields(RecordOf<SimulatedAnswer> auto& answer, const auto& field) {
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

void fields(RecordOf<ModelOutcome> auto& outcome, const auto& field) {
  field("model", outcome.model);
  field("family", outcome.family);
  field("reference", outcome.reference);
  field("approximate", outcome.approximate);
  field("replications", outcome.replications);
  field("answers", outcome.answers);
}

template <class Value>
concept Plain = std::is_arithmetic_v<Value> || std::same_as<Value, std::string> ||
                std::same_as<Value, std::vector<double>>;

struct FieldWriter {
  Json& object;

  template <class Record>
  static Json record(const Record& value) {
    Json written = Json::object();
    fields(value, FieldWriter{written});
    return written;
  }

  template <class Value>
  void operator()(const char* key, const Value& value) const {
    if constexpr (Plain<Value>) {
      object[key] = value;
    } else if constexpr (std::same_as<Value, Status>) {
      object[key] = name_of(value);
    } else if constexpr (requires { value.has_value(); }) {
      if (value) (*this)(key, *value);
    } else if constexpr (requires { value.begin(); }) {
      Json list = Json::array();
      for (const auto& item : value) list.push_back(record(item));
      object[key] = std::move(list);
    } else {
      object[key] = record(value);
    }
  }
};

Status status_named(const std::string& name) {
  for (const Status status : {Status::pass, Status::suspicious, Status::fail, Status::skipped}) {
    if (name_of(status) == name) return status;
  }
  refuse("{} is not a verdict", excerpt(name));
}

struct FieldReader {
  const Json& object;

  template <class Value>
  void operator()(const char* key, Value& value) const {
    if constexpr (std::same_as<Value, std::uint64_t>) {
      value = json_count(object, key);
    } else if constexpr (Plain<Value>) {
      object.at(key).get_to(value);
    } else if constexpr (std::same_as<Value, Status>) {
      value = status_named(object.at(key).get<std::string>());
    } else if constexpr (requires { value.has_value(); }) {
      if (object.contains(key)) (*this)(key, value.emplace());
    } else if constexpr (requires { value.begin(); }) {
      for (const Json& item : json_list(object, key))
        fields(value.emplace_back(), FieldReader{item});
    } else {
      fields(value, FieldReader{object.at(key)});
    }
  }
};

void write(const Report& report, Json& object) {
  if (report.validation) FieldWriter{object}("validation", report.validation->models);
}

void read(const Json& object, Report& report) {
  if (!object.contains("validation")) return;
  report.validation = Validation{};
  FieldReader{object}("validation", report.validation->models);
}

}  // namespace

const Part kValidationPart{.write = write, .read = read, .describe = describe_validation};

}  // namespace rngscope
