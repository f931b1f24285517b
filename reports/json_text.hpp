#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

/// How every JSON file of the project is laid out, parsed and checked.
namespace rngscope {

using Json = nlohmann::ordered_json;

/// Indented, with short lists and records kept on one line.
[[nodiscard]] std::string json_text(const Json& value);

/// Parses a versioned object and hands it to `read`. Whatever goes wrong there or here becomes an
/// Error that names `origin` and says that it should be `expected`: "a report".
void read_json_text(std::string_view text, std::string_view origin, std::string_view expected,
                    const std::function<void(const Json&)>& read);

}  // namespace rngscope
