#include "rngscope/reports/gate/baseline.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/reports/json.hpp"
#include "rngscope/reports/json_text.hpp"

namespace rngscope {
namespace {

constexpr auto kBetterWords = std::to_array<std::string_view>({"higher", "lower"});

Json stream_object(const StreamFingerprint& stream) {
  Json object{{"first", Json::array()}, {"segments", Json::array()}, {"ended", stream.ended}};
  for (const std::uint64_t value : stream.first) object["first"].push_back(std::to_string(value));
  for (const auto& [end, hash] : stream.segments) {
    object["segments"].push_back({{"end", end}, {"hash", fmt::format("0x{:016x}", hash)}});
  }
  return object;
}

StreamFingerprint read_stream(const Json& object) {
  StreamFingerprint stream{.ended = object.at("ended")};
  for (const Json& value : json_list(object, "first")) {
    stream.first.push_back(parse_unsigned(value.get<std::string>(), "first"));
  }
  for (const Json& segment : json_list(object, "segments")) {
    stream.segments.push_back({json_count(segment, "end"), json_count(segment, "hash")});
  }
  return stream;
}

Json source_object(const SourceBaseline& source) {
  Json object{{"name", source.name},
              {"settings", source.settings},
              {"reproducible", source.reproducible},
              {"failures", Json::array()},
              {"merits", Json::array()}};
  for (const auto& [name, bytes] : source.failures) {
    object["failures"].push_back({{"name", name}, {"bytes", bytes}});
  }
  for (const Merit& merit : source.merits) {
    if (!std::isfinite(merit.value)) continue;
    object["merits"].push_back({{"name", merit.name},
                                {"value", merit.value},
                                {"better", kBetterWords.at(static_cast<std::size_t>(merit.better))},
                                {"text", merit.text}});
  }
  if (source.stream) object["stream"] = stream_object(*source.stream);
  return object;
}

SourceBaseline read_source(const Json& object) {
  SourceBaseline source{json_string(object, "name"), json_string(object, "settings"),
                        object.at("reproducible")};
  for (const Json& failure : json_list(object, "failures")) {
    source.failures[json_string(failure, "name")] = json_count(failure, "bytes");
  }
  for (const Json& merit : json_list(object, "merits")) {
    source.merits.push_back({json_string(merit, "name"), json_number(merit, "value"),
                             json_choice<Better>(merit, "better", kBetterWords),
                             json_string(merit, "text")});
  }
  if (object.contains("stream")) source.stream = read_stream(object["stream"]);
  return source;
}

}  // namespace

std::string baseline_to_json(const Baseline& baseline) {
  Json object{{"schema", kJsonSchemaVersion},
              {"kind", "baseline"},
              {"version", baseline.version},
              {"sources", Json::array()}};
  for (const SourceBaseline& source : baseline.sources) {
    object["sources"].push_back(source_object(source));
  }
  return json_text(object);
}

Baseline baseline_from_json(std::string_view text, std::string_view origin) {
  Baseline baseline;
  read_json_text(text, origin, "a baseline", [&](const Json& object) {
    if (object.value("kind", "") != "baseline") refuse("it was not written by 'check --update'");
    baseline.version = json_string(object, "version");
    for (const Json& source : json_list(object, "sources")) {
      baseline.sources.push_back(read_source(source));
    }
  });
  return baseline;
}

}  // namespace rngscope
