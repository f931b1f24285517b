#include <cstdint>
#include <cstdlib>

#include "rngscope/core/error.hpp"
#include "rngscope/generators/inputs/text/dialects/dialect.hpp"

namespace rngscope {

/// Any text, through each dialect that recognises its first half. It must keep the count of lines,
/// unless it says that it makes its own.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text = std::string{reinterpret_cast<const char*>(data), size} + '\n';
  const std::string_view start = std::string_view{text}.substr(0, text.find('\n', size / 2) + 1);
  const std::vector<SampleLine> lines = content_lines(start);
  if (lines.empty()) return 0;
  for (const auto& column : {std::optional<std::string>{}, std::optional<std::string>{"value"}}) {
    const DialectSample sample{"input", start, start == text, lines, body_of(lines), column};
    for (const auto recognise :
         {json_dialect, literal_dialect, console_dialect, log_dialect, sql_dialect, rows_dialect,
          coin_dialect, joined_bytes_dialect, thousands_dialect, unpadded_dialect}) {
      try {
        const auto dialect = recognise(sample);
        if (!dialect) continue;
        std::string plain;
        dialect->rewrite(text, plain);
        static_cast<void>(dialect->description() + dialect->note().value_or(""));
        if (!dialect->makes_lines() &&
            std::ranges::count(plain, '\n') != std::ranges::count(text, '\n'))
          std::abort();
      } catch (const Error&) {
        continue;
      }
    }
  }
  return 0;
}

}  // namespace rngscope
