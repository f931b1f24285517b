#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "rngscope/reports/figures/figures.hpp"
#include "rngscope/reports/figures/planes.hpp"
#include "rngscope/reports/json.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kFewestValues = 16;
constexpr std::size_t kPointsShown = 4096;
/// Beyond these, lines and planes lie too close together to be seen in the sample.
constexpr PlaneNormal kLineReach{200, 200, 0};
constexpr PlaneNormal kPlaneReach{24, 24, 24};
constexpr double kLinesInWindow = 20;
constexpr std::size_t kLongestRelationSpelt = 4;

using Vector3 = std::array<double, 3>;

double dot(const Vector3& a, const Vector3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/// "9 u[n] - 6 u[n+1] + u[n+2]".
template <class Integers>
std::string combination_text(const Integers& h) {
  std::string text;
  std::size_t terms = 0;
  for (std::size_t i = 0; i < h.size(); ++i) {
    if (h[i] == 0) continue;
    if (++terms > kLongestRelationSpelt) return text + " ...";
    const std::string digits = std::to_string(h[i]).substr(h[i] < 0 ? 1 : 0);
    if (!text.empty()) text += h[i] < 0 ? " - " : " + ";
    if (text.empty() && h[i] < 0) text += '-';
    text += (digits == "1" ? "" : digits + ' ') + (i == 0 ? "u[n]" : fmt::format("u[n+{}]", i));
  }
  return text;
}

Plot pairs_plot(std::span<const double> u, double window, std::string title, std::string caption) {
  Series cloud{.mark = Mark::fine_dots};
  for (std::size_t n = 0; n + 1 < u.size() && cloud.points.size() < kPointsShown; ++n) {
    if (u[n] < window && u[n + 1] < window) cloud.points.push_back({u[n], u[n + 1]});
  }
  return {std::move(title),
          std::move(caption),
          {.label = "u[n]", .min = 0, .max = window},
          {.label = "u[n+1]", .min = 0, .max = window},
          {std::move(cloud)},
          true};
}

Plot magnified_pairs_plot(std::span<const double> u) {
  const auto h = find_planes(u, kLineReach);
  if (!h)
    return pairs_plot(u, 0.25, "Pairs, magnified", "A corner of the square, with more points.");
  const double window = std::clamp(kLinesInWindow / std::hypot((*h)[0], (*h)[1]), 0.1, 0.5);
  return pairs_plot(u, window, "Pairs, magnified",
                    fmt::format("Pairs lie on lines: {} is constant mod 1.", combination_text(*h)));
}

/// The unit cube and its triples, seen along a direction that lies in the planes normal to
/// `across`.
std::vector<Series> turned_cube(std::span<const double> u, const Vector3& across) {
  Vector3 up{0.31, 0.47, 0.83};
  const double overlap = dot(up, across) / dot(across, across);
  for (std::size_t i = 0; i < up.size(); ++i) up.at(i) -= overlap * across.at(i);
  const auto project = [&](const Vector3& point) {
    return PlotPoint{dot(across, point), dot(up, point)};
  };
  // One walk along all twelve edges; the bits of a corner are its coordinates.
  Series edges{.tone = Tone::muted};
  for (const unsigned corner : {0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4}) {
    edges.points.push_back(
        project({1.0 * (corner & 1), 1.0 * (corner >> 1 & 1), 1.0 * (corner >> 2)}));
  }
  Series cloud{.mark = Mark::fine_dots};
  for (std::size_t n = 0; n + 2 < u.size() && n < kPointsShown; ++n) {
    cloud.points.push_back(project({u[n], u[n + 1], u[n + 2]}));
  }
  return {std::move(edges), std::move(cloud)};
}

std::size_t count_planes(std::span<const double> u, const Vector3& h) {
  const double offset = dot(h, {u[0], u[1], u[2]});
  std::set<long> planes;
  for (std::size_t n = 0; n + 2 < u.size(); ++n) {
    planes.insert(std::lround(dot(h, {u[n], u[n + 1], u[n + 2]}) - offset));
  }
  return planes.size();
}

/// Planes too close to see are folded onto one, with the relation that the battery found.
std::optional<Plot> folded_plot(std::span<const double> u, const Report& report) {
  if (!report.structure) return std::nullopt;
  for (const Structure& structure : *report.structure) {
    const auto& h = structure.relation;
    if (h.size() < 2 || h.size() > u.size() / 2) continue;
    Series cloud{.mark = Mark::fine_dots};
    std::array<double, 2> resultant{};
    for (std::size_t n = 0; n + h.size() <= u.size() && n < kPointsShown / 2; ++n) {
      double sum = 0;
      for (std::size_t i = 0; i < h.size(); ++i) sum += static_cast<double>(h[i]) * u[n + i];
      cloud.points.push_back({u[n], std::remainder(sum, 1.0)});
      resultant[0] += std::cos(2 * std::numbers::pi * sum);
      resultant[1] += std::sin(2 * std::numbers::pi * sum);
    }
    // Large coefficients magnify the sample's rounding until nothing shows.
    if (2 * std::hypot(resultant[0], resultant[1]) < static_cast<double>(cloud.points.size()))
      continue;
    return Plot{
        "Tuples, with their planes folded onto one",
        fmt::format("Upwards: {}, mod 1. A random source would fill the square.{}",
                    combination_text(h),
                    structure.defect ? "" : " These planes are too fine to count as a defect."),
        {.label = "u[n]", .min = 0, .max = 1},
        {.label = "the combination, mod 1", .min = -0.55, .max = 0.55},
        {std::move(cloud)},
        true};
  }
  return std::nullopt;
}

}  // namespace

std::vector<Plot> scatter_plots(const Report& report) {
  if (report.sample.size() < kFewestValues) return {};
  // Rounded as in a saved report, which must give the same page.
  std::vector<double> u = report.sample;
  for (double& value : u) value = sample_fraction(value) * 0x1p-32;

  std::vector<Plot> plots{
      pairs_plot(u, 1, "Successive pairs", "A good source fills the square without a pattern."),
      magnified_pairs_plot(u)};
  if (const auto h = find_planes(u, kPlaneReach)) {
    const Vector3 across{1.0 * (*h)[0], 1.0 * (*h)[1], 1.0 * (*h)[2]};
    plots.push_back({fmt::format("Triples lie on {} planes", count_planes(u, across)),
                     "The unit cube, turned so that the planes are seen edge-on.",
                     {.label = combination_text(*h)},
                     {},
                     turned_cube(u, across),
                     true});
    return plots;
  }
  if (auto folded = folded_plot(u, report)) plots.push_back(std::move(*folded));
  plots.push_back({"Successive triples",
                   "The unit cube at an angle. A search found no angle that shows coarse planes.",
                   {},
                   {},
                   turned_cube(u, {0.8, -0.6, 0.0}),
                   true});
  return plots;
}

}  // namespace rngscope
