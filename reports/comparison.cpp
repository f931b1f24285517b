#include "rngscope/reports/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/reports/describe.hpp"
#include "rngscope/reports/figures/figures.hpp"
#include "rngscope/reports/formats/escape.hpp"
#include "rngscope/reports/formats/formats.hpp"
#include "rngscope/reports/report_document.hpp"
#include "rngscope/reports/saved.hpp"

namespace rngscope {
namespace {

constexpr const char* kDoesNotApply = "-";
constexpr std::size_t kLongestName = 24;
/// The characters of a table that fit across a printed page, which cannot scroll.
constexpr std::size_t kPrintedWidth = 140;
constexpr std::size_t kFindingsPerSource = 3;
constexpr std::size_t kStructuresPerSource = 2;

/// Column headings: the specs, shortened, and numbered where that would leave two alike.
std::vector<std::string> short_names(const std::vector<Report>& sources) {
  std::vector<std::string> names;
  names.reserve(sources.size());
  for (const Report& report : sources) names.push_back(shorten(report.source, kLongestName));
  const std::vector<std::string> plain = names;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (std::ranges::count(plain, plain[i]) > 1) names[i] += fmt::format(" [{}]", i + 1);
  }
  return names;
}

Cell outcome_cell(const FamilyOutcome& outcome, const Report& report,
                  std::optional<std::uint64_t> budget) {
  if (outcome.status == Status::skipped) return {"skipped", Tone::muted};
  if (outcome.status != Status::fail) {
    const bool cut_short = budget && report.bytes <= *budget / 2 && outcome.repeated;
    return {cut_short ? "pass to " + format_amount(report, report.bytes) : "pass", Tone::good};
  }
  const std::uint64_t bytes = outcome.first_failure_bytes.value_or(0);
  if (bytes == 0) return {"FAIL", Tone::bad};
  // A saved report may have read further than the others could.
  if (budget && bytes > *budget && report.bytes > *budget) {
    return {"later: " + format_amount(report, bytes), Tone::warning};
  }
  return {"FAIL " + format_amount(report, bytes), Tone::bad};
}

Table matrix_of(const Comparison& comparison, std::span<const std::string> names) {
  const std::vector<Report>& sources = comparison.sources;
  Table table{.columns = {{"Test family"}}};
  for (const std::string& name : names) table.columns.push_back({name});
  const auto set = [&](const std::string& label, std::size_t source, Cell cell) {
    auto row = std::ranges::find_if(table.rows, [&](const auto& r) { return r[0].text == label; });
    if (row == table.rows.end()) {
      row = table.rows.emplace(row, sources.size() + 1, Cell{kDoesNotApply, Tone::muted});
      row->front() = {label};
    }
    (*row)[source + 1] = std::move(cell);
  };
  for (std::size_t i = 0; i < sources.size(); ++i) {
    for (const FamilyOutcome& outcome : family_outcomes(sources[i])) {
      set(outcome.family, i, outcome_cell(outcome, sources[i], comparison.budget));
    }
  }
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (sources[i].alpha) set("Verdict", i, verdict_cell(sources[i].verdict));
    if (sources[i].bytes > 0) set("Tested", i, {format_amount(sources[i], sources[i].bytes)});
    if (const auto speed = sources[i].source_bytes_per_second)
      set("Speed", i, {format_speed(*speed)});
  }
  for (std::size_t i = 0; i < sources.size(); ++i) {
    for (const Merit& merit : merits_of(sources[i])) set(merit.name, i, {text_of(merit)});
  }
  return table;
}

/// Cuts a matrix into tables that fit `width`, each of which repeats the first column and has
/// only the rows that apply to it.
std::vector<Block> fit_matrix(const Table& matrix, std::size_t width) {
  const auto width_of = [&](std::size_t column) {
    std::size_t widest = display_width(matrix.columns[column].heading);
    for (const auto& row : matrix.rows) widest = std::max(widest, display_width(row[column].text));
    return widest + 2;
  };
  std::vector<Table> tables;
  std::size_t used = 0;
  for (std::size_t column = 1; column < matrix.columns.size(); ++column) {
    if (tables.empty() || used + width_of(column) > width) {
      Table& table = tables.emplace_back(Table{.columns = {matrix.columns[0]}});
      for (const auto& row : matrix.rows) table.rows.push_back({row[0]});
      used = width_of(0);
    }
    used += width_of(column);
    tables.back().columns.push_back(matrix.columns[column]);
    for (std::size_t row = 0; row < matrix.rows.size(); ++row) {
      tables.back().rows[row].push_back(matrix.rows[row][column]);
    }
  }
  for (Table& table : tables) {
    std::erase_if(table.rows, [](const std::vector<Cell>& row) {
      return std::ranges::count(row, kDoesNotApply, &Cell::text) == std::ssize(row) - 1;
    });
  }
  return {tables.begin(), tables.end()};
}

Section merit_glosses(const std::vector<Report>& sources) {
  Section section;
  std::set<std::string> seen;
  for (const Report& report : sources) {
    for (const Merit& merit : merits_of(report)) {
      if (merit.gloss.empty() || !seen.insert(merit.name).second) continue;
      section.blocks.emplace_back(
          Paragraph{fmt::format("{}: {}.", merit.name, merit.gloss), Tone::muted});
    }
  }
  return section;
}

/// Each note once, after the sources that have it.
Section notes_section(const std::vector<Report>& sources, std::span<const std::string> names) {
  std::vector<std::string> notes;
  std::map<std::string, std::vector<std::string>> owners;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    for (const std::string& note : sources[i].notes) {
      if (!owners.contains(note)) notes.push_back(note);
      owners[note].push_back(names[i]);
    }
  }
  Section section{"Notes", Depth::detail};
  for (const std::string& note : notes) {
    section.blocks.emplace_back(Paragraph{join(owners[note], ", ") + ": " + note});
  }
  return section;
}

Section structure_section(const std::vector<Report>& sources, std::span<const std::string> names) {
  Table table{.columns = {{}, {}}};
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (names[i] != sources[i].source) {
      const auto seed = sources[i].seed ? fmt::format(", seed {}", *sources[i].seed) : "";
      table.rows.push_back({{names[i]}, {"is " + sources[i].source + seed, Tone::muted}});
    }
    std::size_t shown = 0;
    for (const Structure& structure : sources[i].structure.value_or(std::vector<Structure>{})) {
      if (!structure.defect || ++shown > kStructuresPerSource) continue;
      table.rows.push_back({{shown == 1 ? names[i] : ""}, {structure.description}});
    }
  }
  if (table.rows.empty()) return {};
  return {"About the sources", Depth::summary, {std::move(table)}};
}

void add_figures(const std::vector<Report>& sources, std::span<const std::string> names,
                 std::vector<Section>& sections) {
  Section triples{"Successive triples"};
  Plot speed{.title = "Speed of the sources",
             .caption = "As read by the battery, on the machine that made each report.",
             .x = {.label = "GB/s"},
             .series = {{.mark = Mark::bars}}};
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (std::vector<Plot> plots = scatter_plots(sources[i]); !plots.empty()) {
      plots.back().title = names[i] + ": " + to_lower(plots.back().title);
      triples.blocks.emplace_back(std::move(plots.back()));
    }
    if (const auto rate = sources[i].source_bytes_per_second) {
      speed.series[0].points.push_back(
          {*rate / 1e9, static_cast<double>(speed.y.categories.size())});
      speed.y.categories.push_back(names[i]);
    }
  }
  sections.push_back(std::move(triples));
  sections.push_back({"Evidence", Depth::summary, evidence_plots(sources, names)});
  if (!speed.y.categories.empty()) sections.push_back({"Speed", Depth::summary, {speed}});
}

std::string lead_of(const Comparison& comparison) {
  std::string lead;
  if (comparison.budget) lead = fmt::format("Budget: {} each. ", format_bytes(*comparison.budget));
  double alpha = 0;
  for (const Report& report : comparison.sources) alpha = std::max(alpha, report.alpha.value_or(0));
  if (alpha > 0) lead += fmt::format("False-alarm rate: {} for each source. ", format_alpha(alpha));
  return lead +
         "A size is where a family first failed. Sources that pass are not ranked: their "
         "p-values are noise.";
}

Document describe(const Comparison& comparison, bool with_figures, std::size_t width) {
  const std::vector<Report>& sources = comparison.sources;
  const std::vector<std::string> names = short_names(sources);
  Document document{.title = fmt::format("Comparison of {} source{}", sources.size(),
                                         sources.size() == 1 ? "" : "s"),
                    .lead = lead_of(comparison)};
  std::vector<Section>& sections = document.sections;
  sections = {{.blocks = fit_matrix(matrix_of(comparison, names), width)},
              merit_glosses(sources),
              structure_section(sources, names)};
  if (with_figures) add_figures(sources, names, sections);
  for (std::size_t i = 0; i < sources.size(); ++i) {
    sections.push_back({"Findings for " + names[i], Depth::detail,
                        describe_failures(sources[i], kFindingsPerSource, "--csv or --json")});
  }
  sections.push_back(notes_section(sources, names));
  if (!comparison.command.empty()) {
    sections.push_back({"Reproduce", Depth::summary, {Code{comparison.command}}});
    if (with_figures && !sources.empty())
      sections.back().title += " with rngscope " + sources[0].version;
  }
  std::erase_if(sections, [](const Section& section) { return section.blocks.empty(); });
  return document;
}

}  // namespace

std::string render(const Comparison& comparison, const RenderOptions& options) {
  std::size_t width = SIZE_MAX;
  if (options.format == OutputFormat::terminal) width = options.width;
  if (options.format == OutputFormat::html) width = kPrintedWidth;
  const auto suites = [&] {
    std::vector<JunitSuite> all;
    all.reserve(comparison.sources.size());
    for (const Report& report : comparison.sources) all.push_back(junit_suite(report));
    return all;
  };
  return render(
      ResultViews{[&](bool figures) { return describe(comparison, figures, width); },
                  [&] { return comparison_to_json(comparison); }, suites, comparison.sources},
      options);
}

}  // namespace rngscope
