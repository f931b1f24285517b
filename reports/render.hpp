#pragma once

#include <string>
#include <vector>

#include "rngscope/core/results/report.hpp"
#include "rngscope/reports/document.hpp"

namespace rngscope {

enum class OutputFormat { terminal, json, html, markdown, junit, csv };

struct RenderOptions {
  OutputFormat format = OutputFormat::terminal;
  bool colour = false;      ///< Terminal only.
  bool verbose = false;     ///< Terminal only: show detail sections too.
  std::size_t width = 100;  ///< Terminal only: columns.
};

/// A result that is not a Report, such as the outcome of a search. Its CSV is its tables.
struct Listing {
  std::string title;
  std::vector<Section> sections;
  std::string json;
};

/// The whole text of a file in the chosen format.
[[nodiscard]] std::string render(const Report& report, const RenderOptions& options = {});
[[nodiscard]] std::string render(const Listing& listing, const RenderOptions& options = {});

}  // namespace rngscope
