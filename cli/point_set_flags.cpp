#include "rngscope/cli/point_set_flags.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/text.hpp"

namespace rngscope::cli {

void add_merit_flags(Command& command, PointSetOptions& options) {
  command.option("--weights", "LIST",
                 "Product weights of P_alpha: 0.1, 1/0.5/0.25 or j^-2 (default 1)",
                 [&](std::string_view text) { options.weights = ProductWeights::parse(text); });
  command.option("--smoothness", "N", "The alpha of P_alpha: 2 (default), 4, 6 or 8",
                 [&](std::string_view text) {
                   options.smoothness =
                       static_cast<int>(parse_unsigned(text, "--smoothness", 2, 8));
                 });
  command.flag("--allow-long", "Do work on a point set however long it is estimated to take",
               options.allow_long);
}

void add_point_set_flags(Command& command, PointSetOptions& options) {
  command.option("--coordinates", "LIST", "Coordinates of a point set to analyse, from 1: 3/7/11",
                 [&](std::string_view text) {
                   options.coordinates =
                       parse_unsigned_list(text, "--coordinates", 1, kMaxPointDimension);
                 });
  command.option("--measures", "LIST",
                 "Only these of l2/star/t-value/p-alpha/spectral/projections/convergence",
                 [&](std::string_view text) {
                   for (const auto name : split(text, '/')) {
                     options.measures.push_back(parse_point_measure(name));
                   }
                 });
  command.option(
      "--variation", "V", "Variation of an integrand, for the Koksma-Hlawka bound",
      [&](std::string_view text) { options.variation = parse_real(text, "--variation"); });
  command.option("--partition", "LIST",
                 "Check the cut into 2^k1 x 2^k2... boxes, given as k1/k2; may be repeated",
                 [&](std::string_view text) {
                   const auto digits = parse_unsigned_list(text, "--partition", 0, 64);
                   options.partitions.emplace_back(digits.begin(), digits.end());
                 });
  command.arguments.back().repeatable = true;
  add_merit_flags(command, options);
}

std::vector<std::string> point_set_arguments(const PointSetOptions& options) {
  std::vector<std::string> words;
  const auto add_list = [&](const char* flag, const auto& values) {
    if (!values.empty())
      words.insert(words.end(), {flag, fmt::format("{}", fmt::join(values, "/"))});
  };
  std::vector<std::string_view> measures(options.measures.size());
  std::ranges::transform(options.measures, measures.begin(), point_measure_name);
  add_list("--coordinates", options.coordinates);
  add_list("--measures", measures);
  for (const auto& digits : options.partitions) add_list("--partition", digits);
  if (options.weights) words.insert(words.end(), {"--weights", options.weights->text()});
  if (options.smoothness != PointSetOptions{}.smoothness) {
    words.insert(words.end(), {"--smoothness", std::to_string(options.smoothness)});
  }
  if (options.variation) {
    words.insert(words.end(), {"--variation", fmt::format("{}", *options.variation)});
  }
  if (options.allow_long) words.emplace_back("--allow-long");
  return words;
}

}  // namespace rngscope::cli
