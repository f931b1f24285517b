#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "rngscope/core/text.hpp"
#include "rngscope/reports/formats/escape.hpp"
#include "rngscope/reports/formats/formats.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kGap = 2;
constexpr std::size_t kNarrowestWrappedColumn = 24;

using Lines = std::vector<std::string>;

/// Breaks at spaces only, so that names and numbers stay whole.
Lines wrap(std::string_view text, std::size_t width) {
  const std::string shown = printable(text);
  if (display_width(shown) <= width) return {shown};
  Lines lines{{}};
  for (const std::string_view word : split(shown, ' ')) {
    if (!lines.back().empty() && display_width(lines.back()) + 1 + display_width(word) > width) {
      lines.emplace_back();
    }
    if (!lines.back().empty()) lines.back() += ' ';
    lines.back() += word;
  }
  return lines;
}

std::size_t widest(const Lines& lines) {
  std::size_t width = 0;
  for (const std::string& line : lines) width = std::max(width, display_width(line));
  return width;
}

using Rows = std::vector<std::vector<Cell>>;

/// Natural widths; if they do not fit, the widest columns of prose give way, down to a floor.
std::vector<std::size_t> column_widths(const Rows& rows, std::size_t columns, std::size_t room) {
  const auto measure = [&](std::size_t limit) {
    std::vector<std::size_t> widths(columns);
    for (const auto& row : rows) {
      for (std::size_t i = 0; i < std::min(columns, row.size()); ++i) {
        widths[i] = std::max(widths[i], widest(wrap(row[i].text, limit)));
      }
    }
    return widths;
  };
  const auto natural = measure(room);
  const auto total = [&](std::size_t limit) {
    return std::accumulate(
        natural.begin(), natural.end(), std::size_t{0},
        [&](std::size_t sum, std::size_t width) { return sum + kGap + std::min(width, limit); });
  };
  std::size_t limit = room;
  while (limit > kNarrowestWrappedColumn && total(limit) > room) --limit;
  return measure(limit);
}

class TerminalWriter {
 public:
  explicit TerminalWriter(const RenderOptions& options) : options_{options} {}

  std::string write(const Document& document) {
    if (!document.verdict.text.empty()) {
      text_ += paint(printable(document.verdict.text), document.verdict.tone, true) + "  ";
    }
    text_ += paint(printable(document.title), Tone::plain, true) + '\n';
    if (!document.lead.empty()) prose(document.lead, Tone::plain, 0);
    for (const Section& section : document.sections) {
      if (!has_text(section) || (section.depth == Depth::detail && !options_.verbose)) continue;
      text_ += '\n';
      if (!section.title.empty()) {
        text_ += paint(printable(section.title), Tone::plain, true) + '\n';
      }
      section_start_ = text_.size();
      visit_blocks(section, *this);
    }
    return std::move(text_);
  }

  void operator()(const Paragraph& paragraph) { prose(paragraph.text, paragraph.tone, kGap); }

  void operator()(const Code& code) {
    for (const auto line : split(code.text, '\n')) text_ += "  " + printable(line) + '\n';
  }

  void operator()(const Callout& callout) {
    prose(callout.title, callout.tone, kGap);
    if (!callout.text.empty()) prose(callout.text, Tone::plain, 2 * kGap);
    for (const std::string& item : callout.evidence) {
      const char* bullet = "    - ";
      for (const std::string& line : wrap(item, options_.width - 3 * kGap)) {
        text_ += std::exchange(bullet, "      ") + paint(line, Tone::muted) + '\n';
      }
    }
  }

  void operator()(const Table& table) {
    Rows rows;
    if (has_headings(table)) {
      if (text_.size() > section_start_) text_ += '\n';
      auto& headings = rows.emplace_back();
      for (const Column& column : table.columns) headings.push_back({column.heading, Tone::muted});
    }
    rows.insert(rows.end(), table.rows.begin(), table.rows.end());
    const auto widths = column_widths(rows, table.columns.size(), options_.width);
    for (const auto& row : rows) write_row(row, table.columns, widths);
  }

  void operator()(const Plot& /*figure*/) {}
  void operator()(const HeatMap& /*figure*/) {}

 private:
  [[nodiscard]] std::string paint(const std::string& text, Tone tone, bool bold = false) const {
    static constexpr std::array kCodes{"39", "32", "33", "31", "2"};
    if (!options_.colour || text.empty() || (tone == Tone::plain && !bold)) return text;
    return fmt::format("\x1b[{}{}m{}\x1b[0m", bold ? "1;" : "",
                       kCodes.at(static_cast<std::size_t>(tone)), text);
  }

  void prose(std::string_view text, Tone tone, std::size_t indent) {
    for (const std::string& line : wrap(text, options_.width - indent)) {
      text_ += std::string(indent, ' ') + paint(line, tone) + '\n';
    }
  }

  void write_row(const std::vector<Cell>& row, const std::vector<Column>& columns,
                 const std::vector<std::size_t>& widths) {
    std::vector<Lines> cells(std::min(row.size(), columns.size()));
    std::size_t height = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i] = wrap(row[i].text, widths[i]);
      height = std::max(height, cells[i].size());
    }
    for (std::size_t level = 0; level < height; ++level) {
      std::string line;
      for (std::size_t i = 0; i < cells.size(); ++i) {
        const std::string piece = level < cells[i].size() ? cells[i][level] : std::string{};
        const std::string padding(widths[i] - std::min(widths[i], display_width(piece)), ' ');
        const std::string painted = paint(piece, row[i].tone);
        line.append(kGap, ' ').append(columns[i].numeric ? padding + painted : painted + padding);
      }
      text_ += line.erase(line.find_last_not_of(' ') + 1) + '\n';
    }
  }

  RenderOptions options_;
  std::string text_;
  std::size_t section_start_ = 0;
};

}  // namespace

std::string to_terminal(const Document& document, const RenderOptions& options) {
  return TerminalWriter{options}.write(document);
}

}  // namespace rngscope
