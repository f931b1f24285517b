// A table from psql or mysql, with its rules and the footer that counts its rows.

#include <algorithm>

#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/text/dialects/dialect.hpp"

namespace rngscope {
namespace {

bool is_rule(std::string_view line) {
  return line.size() > 2 && line.find_first_not_of("-+\r") == line.npos;
}

/// "(2000 rows)" or "2000 rows in set (0.01 sec)".
bool is_footer(std::string_view line) {
  if (line.starts_with('(')) line.remove_prefix(1);
  const std::size_t end = line.find_first_not_of("0123456789");
  return end > 0 && end != line.npos && line.substr(end).starts_with(" row");
}

class SqlTable final : public Dialect {
 public:
  void rewrite(std::string_view text, std::string& plain) override {
    rewrite_lines(text, plain, [&](std::string_view line) {
      if (!is_rule(line) && !is_footer(line)) plain += line;
    });
  }
  [[nodiscard]] std::string description() const override { return " in a ruled table"; }
};

}  // namespace

std::unique_ptr<Dialect> sql_dialect(const DialectSample& sample) {
  const auto first = sample.lines.first(std::min<std::size_t>(sample.lines.size(), 4));
  return std::ranges::any_of(first, is_rule, &SampleLine::text) ? std::make_unique<SqlTable>()
                                                                : nullptr;
}

}  // namespace rngscope
