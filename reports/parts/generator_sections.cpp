#include "rngscope/reports/parts/generator_sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "rngscope/core/modular.hpp"
#include "rngscope/core/numbers.hpp"

namespace rngscope {
namespace {

constexpr double kGoodMerit = 0.6;
constexpr double kPoorMerit = 0.1;

/// In full if it is short, else to six digits.
std::string short_integer(const std::string& digits, std::size_t room = 20) {
  const std::size_t sign = digits.starts_with('-') ? 1 : 0;
  if (digits.size() - sign <= room) return digits;
  return fmt::format("{}.{}e{}", digits.substr(0, sign + 1), digits.substr(sign + 1, 5),
                     digits.size() - sign - 1);
}

/// "2^64", "2^31-2", "about 2^191.00".
std::string power_text(const std::string& digits, double log2) {
  constexpr int kMaxOffset = 9;
  BigInt value;
  if (value.set_str(digits, 10) == 0 && value > 0) {
    const std::size_t exponent = bit_length(value + kMaxOffset) - 1;
    const BigInt offset = power_of_two(exponent) - value;
    if (offset == 0) return fmt::format("2^{}", exponent);
    if (offset > 0) return fmt::format("2^{}-{}", exponent, offset.get_si());
  }
  return fmt::format("about 2^{:.2f}", log2);
}

std::string vector_text(const SpectralFigure& figure) {
  std::vector<std::string> entries(figure.vector.size());
  std::ranges::transform(figure.vector, entries.begin(),
                         [](const std::string& entry) { return short_integer(entry); });
  return fmt::format("({})", fmt::join(entries, ", "));
}

double merit_of(const SpectralFigure& figure) { return std::pow(10, figure.log10_merit); }

Tone tone_of(const SpectralFigure& figure) {
  if (merit_of(figure) < kPoorMerit) return Tone::bad;
  return merit_of(figure) < kGoodMerit ? Tone::warning : Tone::good;
}

std::string where(const SpectralFigure& figure) {
  return figure.indices.empty() ? std::to_string(figure.vector.size())
                                : fmt::format("{{{}}}", fmt::join(figure.indices, ", "));
}

std::string planes_sentence(const SpectralFigure& figure) {
  const std::string points =
      figure.indices.empty()
          ? fmt::format("All points made of {} successive outputs", where(figure))
          : "All points made of the outputs at indices " + where(figure);
  return fmt::format("{} lie on at most {} parallel plane{}, {} apart.", points,
                     short_integer(figure.planes), figure.planes == "1" ? "" : "s",
                     format_probability(figure.log10_spacing));
}

Section period_section(const PeriodAnalysis& period) {
  Section section{"Period"};
  std::string text = "The period is " + period_text(period);
  if (period.claim == PeriodClaim::exact && period.value.size() > 7 && period.value.size() <= 80) {
    text += fmt::format(" ({})", period.value);
  }
  if (period.maximal) {
    text += *period.maximal ? ", the longest for its kind and size"
                            : ", short of the longest for its kind and size";
  }
  section.blocks.emplace_back(Paragraph{text + "."});
  Table conditions{.columns = {{}, {}}};
  for (const auto& [condition, holds] : period.conditions) {
    conditions.rows.push_back(
        {holds ? Cell{"yes", Tone::good} : Cell{"no", Tone::warning}, {condition}});
  }
  if (!conditions.rows.empty()) section.blocks.emplace_back(std::move(conditions));
  for (const std::string& remark : period.remarks) section.blocks.emplace_back(Paragraph{remark});
  if (const auto& walk = period.walk) {
    section.blocks.emplace_back(Paragraph{
        fmt::format("Stepping through the states ({}'s algorithm) finds a tail of {} and a cycle "
                    "of {}.",
                    walk->algorithm == "floyd" ? "Floyd" : "Brent", walk->tail, walk->length)});
  }
  return section;
}

Table figure_table(const std::vector<SpectralFigure>& figures, bool with_vectors) {
  Table table{.columns = {{figures[0].indices.empty() ? "t" : "Indices", true},
                          {"nu^2", true},
                          {"Spacing", true},
                          {"Merit", true}}};
  if (with_vectors) table.columns.push_back({"Shortest dual vector"});
  for (const SpectralFigure& figure : figures) {
    table.rows.push_back({{where(figure)},
                          {short_integer(figure.nu2)},
                          {format_probability(figure.log10_spacing)},
                          {merit_text(figure), tone_of(figure)}});
    if (with_vectors) table.rows.back().push_back({vector_text(figure)});
  }
  return table;
}

Plot merit_plot(const std::vector<SpectralFigure>& figures) {
  Series merits{"S_t", Mark::line_and_dots};
  for (const SpectralFigure& figure : figures) {
    merits.points.push_back({static_cast<double>(figure.vector.size()), merit_of(figure)});
  }
  const Series good{"0.6: good",
                    Mark::dashed_line,
                    {{merits.points.front().x, kGoodMerit}, {merits.points.back().x, kGoodMerit}},
                    Tone::muted};
  return {.title = "Spectral merit by dimension",
          .caption =
              "1 is the finest lattice possible. A dip marks a dimension in which the "
              "points crowd onto few planes.",
          .x = {"dimension t"},
          .y = {.label = "merit", .min = 0, .max = 1},
          .series = {merits, good}};
}

void add_spectral_sections(const SpectralAnalysis& spectral, std::vector<Section>& sections) {
  Section section{"Spectral test"};
  const auto& figures = spectral.figures;
  if (figures.empty()) {
    section.blocks.emplace_back(Paragraph{fmt::format(
        "Successive outputs fill the grid up to dimension {}, the order of the recurrence. Look "
        "beyond it with --dimensions or --indices.",
        spectral.order)});
    sections.push_back(std::move(section));
    return;
  }
  const SpectralFigure& worst = worst_figure(spectral);
  const Tone tone = tone_of(worst);
  const char* rating = tone == Tone::warning ? "mediocre" : "poor";
  section.blocks.emplace_back(Paragraph{
      fmt::format("{} = {}: {} for a lattice of its density (1 is ideal). {}", merit_name(spectral),
                  merit_text(worst), tone == Tone::good ? "good" : rating, planes_sentence(worst)),
      tone});
  const bool vectors_fit = std::ranges::all_of(
      figures, [](const SpectralFigure& figure) { return vector_text(figure).size() <= 52; });
  section.blocks.emplace_back(figure_table(figures, vectors_fit || figures.size() == 1));
  if (figures.size() > 1) section.blocks.emplace_back(merit_plot(figures));
  sections.push_back(std::move(section));
  if (vectors_fit || figures.size() == 1) return;
  Table vectors{.columns = {{"t", true}, {"Vector"}}};
  for (const auto& figure : figures)
    vectors.rows.push_back({{where(figure)}, {vector_text(figure)}});
  sections.push_back({"Shortest dual vectors", Depth::detail, {std::move(vectors)}});
}

Section projection_section(const SpectralAnalysis& spectral) {
  const auto& found = spectral.worst_projections;
  const auto& widest = *std::ranges::max_element(found, {}, &SpectralFigure::log10_spacing);
  Paragraph reading{
      fmt::format("Of {} pairs and triples of indices, ", spectral.projections_searched)};
  if (std::ranges::find(widest.vector, spectral.modulus) != widest.vector.end()) {
    reading.text += "each fills the whole grid.";
    return {"Worst projections", Depth::summary, {reading}};
  }
  reading.text += "these leave the widest gaps. " + planes_sentence(widest);
  // Among hundreds of projections, chance alone gives some a merit near 0.1.
  if (merit_of(widest) < kPoorMerit / 10) reading.tone = Tone::bad;
  return {"Worst projections", Depth::summary, {reading, figure_table(found, true)}};
}

Plot equidistribution_plot(const Equidistribution& figures) {
  Series bound{"bound, degree / v", Mark::dashed_line, {}, Tone::muted};
  Series top{"top bits", Mark::line_and_dots};
  Series bottom{"bottom bits", Mark::line};
  const auto add = [](Series& series, std::size_t v, std::uint64_t k) {
    if (k > 0) series.points.push_back({static_cast<double>(v), static_cast<double>(k)});
  };
  for (std::size_t v = 1; v <= figures.k.size(); ++v) {
    add(bound, v, figures.degree / v);
    add(top, v, figures.k[v - 1]);
    add(bottom, v, figures.k_low_bits[v - 1]);
  }
  return {.title = "Dimension of equidistribution",
          .caption =
              "v bits of each of k(v) successive outputs take every value equally often "
              "over all states. The gap to the bound is what the generator loses.",
          .x = {"bits v"},
          .y = {"k(v)", Scale::logarithmic},
          .series = {bound, top, bottom}};
}

void add_equidistribution_sections(const Equidistribution& figures,
                                   std::vector<Section>& sections) {
  const auto gaps = figures.gaps(figures.k);
  const std::uint64_t defect = figures.total_defect(figures.k);
  Paragraph verdict{
      "Maximally equidistributed: every k(v) meets its bound, so the total defect is 0.",
      Tone::good};
  if (defect > 0) {
    const auto v = static_cast<std::size_t>(std::ranges::max_element(gaps) - gaps.begin()) + 1;
    verdict = {fmt::format("Not maximally equidistributed: the total defect is {}. The widest gap "
                           "is at v = {}, where the top bits are uniform in {} dimensions of a "
                           "possible {}.",
                           defect, v, figures.k[v - 1], figures.degree / v),
               Tone::warning};
  }
  const Paragraph polynomial{fmt::format(
      "The characteristic polynomial has degree {} and {} non-zero terms{}. Counted from the "
      "bottom bit, the total defect is {}.",
      figures.degree, figures.weight,
      10 * figures.weight < figures.degree
          ? ", so few that the state is slow to recover from being mostly zeros"
          : " (about half is best)",
      figures.total_defect(figures.k_low_bits))};
  const Paragraph list{fmt::format("k(1) to k({}): {}", gaps.size(), fmt::join(figures.k, " "))};
  sections.push_back({"Equidistribution",
                      Depth::summary,
                      {verdict, polynomial, list, equidistribution_plot(figures)}});
  Table table{
      .columns = {
          {"v", true}, {"k(v)", true}, {"Bound", true}, {"Gap", true}, {"Bottom bits", true}}};
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    table.rows.push_back({{std::to_string(i + 1)},
                          {std::to_string(figures.k[i])},
                          {std::to_string(figures.k[i] + gaps[i])},
                          {std::to_string(gaps[i]), gaps[i] > 0 ? Tone::warning : Tone::plain},
                          {std::to_string(figures.k_low_bits[i])}});
  }
  sections.push_back({"Equidistribution by bits", Depth::detail, {std::move(table)}});
  if (figures.polynomial.size() <= 300)
    sections.back().blocks.emplace_back(Code{figures.polynomial});
}

}  // namespace

std::string period_text(const PeriodAnalysis& period) {
  if (period.claim == PeriodClaim::unknown) return "not known";
  std::string size =
      period.value.size() <= 7 ? period.value : power_text(period.value, period.log2);
  if (period.claim == PeriodClaim::divides) return "at most " + size;
  return period.claim == PeriodClaim::multiple_of ? "at least " + size : size;
}

std::string merit_text(const SpectralFigure& figure) {
  return figure.log10_merit > -3 ? fmt::format("{:.5f}", merit_of(figure))
                                 : format_probability(figure.log10_merit);
}

std::string merit_name(const SpectralAnalysis& spectral) {
  const SpectralFigure& last = spectral.figures.back();
  return (last.indices.empty() ? "M_" : "S") + where(last);
}

const SpectralFigure& worst_figure(const SpectralAnalysis& spectral) {
  return *std::ranges::min_element(spectral.figures, {}, &SpectralFigure::log10_merit);
}

void add_generator_sections(const GeneratorAnalysis& analysis, std::vector<Section>& sections) {
  Section recurrence{"Recurrence", Depth::summary, {Paragraph{"Family: " + analysis.family + "."}}};
  for (const std::string& sentence : analysis.scope) {
    recurrence.blocks.emplace_back(Paragraph{sentence});
  }
  sections.push_back(std::move(recurrence));
  if (analysis.period) sections.push_back(period_section(*analysis.period));
  if (const auto& spectral = analysis.spectral) {
    add_spectral_sections(*spectral, sections);
    if (!spectral->worst_projections.empty()) sections.push_back(projection_section(*spectral));
  }
  if (analysis.equidistribution)
    add_equidistribution_sections(*analysis.equidistribution, sections);
}

}  // namespace rngscope
