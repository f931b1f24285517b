#include "rngscope/tests_stat/fit/shape_checks.hpp"

#include <fmt/core.h>
#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "rngscope/analysis/probability/goodness_of_fit.hpp"
#include "rngscope/generators/variates/normal_quantile.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kFineClasses = 4096;
constexpr std::size_t kCoarseClasses = 64;

std::size_t class_of(const Placement& placed) {
  return std::min(static_cast<std::size_t>(std::max(0.0, placed.middle()) * kFineClasses),
                  kFineClasses - 1);
}

double sum_of(std::span<const double> values) { return std::reduce(values.begin(), values.end()); }

Statistic equal_classes(std::span<const std::uint64_t> fine, std::size_t classes) {
  std::vector<std::uint64_t> counts(classes);
  for (std::size_t i = 0; i < fine.size(); ++i) counts[i * classes / fine.size()] += fine[i];
  return frequency_statistic(fmt::format("{} equally likely classes", classes), counts,
                             std::vector<double>(classes, 1 / static_cast<double>(classes)));
}

}  // namespace

ShapeChecks::ShapeChecks(const Placer& placer, std::size_t sorted_values)
    : placer_{placer},
      sorted_values_{sorted_values},
      classes_(kFineClasses),
      values_by_class_(kFineClasses) {}

void ShapeChecks::add(const Placement& placed) { ++values_by_class_[class_of(placed)]; }

void ShapeChecks::add(std::span<const double> uniforms) {
  count_ += uniforms.size();
  const auto kept = uniforms.first(std::min(uniforms.size(), sorted_values_ - first_.size()));
  first_.insert(first_.end(), kept.begin(), kept.end());
  for (const double u : uniforms) ++classes_[static_cast<std::size_t>(u * kFineClasses)];
  scores_.resize(2 * uniforms.size());
  const auto scores = std::span{scores_}.first(uniforms.size());
  const auto mirrored = std::span{scores_}.last(uniforms.size());
  normal_quantiles(uniforms, scores);
  normal_sum_ += sum_of(scores);
  normal_squares_ += std::transform_reduce(scores.begin(), scores.end(), scores.begin(), 0.0);
  exponential_quantiles(uniforms, scores);
  upper_sum_ += sum_of(scores);
  std::ranges::transform(uniforms, mirrored.begin(), [](double u) { return 1 - u; });
  exponential_quantiles(mirrored, scores);
  lower_sum_ += sum_of(scores);
}

void ShapeChecks::report(FitFindings& findings) {
  report_distribution(findings);
  report_moments(findings);
}

void ShapeChecks::report_distribution(FitFindings& findings) {
  const auto add = [&](Statistic statistic) {
    if (count_ < kFewestForLimitLaw) {
      statistic = too_few_values(statistic.name, kFewestForLimitLaw, count_);
    }
    findings.push_back({FitTest::distribution, std::move(statistic)});
  };
  hwy::Sorter{}(first_.data(), first_.size(), hwy::SortAscending{});
  const bool enough = first_.size() >= kMinEdfSample;
  const EdfTest distance = enough ? kolmogorov_smirnov(first_) : EdfTest{};
  add({"Kolmogorov-Smirnov", distance.statistic, distance.tails,
       fmt::format("the distribution function is off by up to {:.2g} in {} values",
                   distance.statistic / std::sqrt(first_.size()), first_.size())});
  const EdfTest weighted = enough ? anderson_darling(first_) : EdfTest{};
  add({"Anderson-Darling", weighted.statistic, weighted.tails,
       fmt::format("A^2 = {:.3g} in {} values", weighted.statistic, first_.size())});
  add(equal_classes(classes_, kCoarseClasses));
  add(equal_classes(classes_, kFineClasses));
  add(class_statistic());
}

Statistic ShapeChecks::class_statistic() const {
  std::vector<EventCount> events(kFineClasses);
  for (std::size_t i = 0; i < kFineClasses; ++i) events[i] = {classes_[i], 1.0 / kFineClasses};
  return worst_count("worst class", events, count_,
                     [this](std::size_t i) { return describe_class(i); });
}

/// A value may be spread over many classes, so this tells of the whole values around the centre.
std::string ShapeChecks::describe_class(std::size_t index) const {
  constexpr double kWidth = 1.0 / kFineClasses;
  const auto [name, placed, value] =
      placer_.value_at((static_cast<double>(index) + 0.5) * kWidth, kWidth / 8);
  const auto share_before = [this](std::size_t end) {
    const double u = static_cast<double>(end) * kWidth;
    if (end == 0 || end == kFineClasses) return u;
    const Placement across = placer_.value_at(u).placed;
    return across.below + (class_of(across) < end ? across.mass : 0);
  };
  const std::size_t home = class_of(placed);
  const double probability = share_before(home + 1) - share_before(home);
  const bool alone = probability <= placed.mass * (1 + 1e-6) && !placed.at_min && !placed.at_max;
  return count_sentence(alone ? name + " occurs" : fmt::format("the class near {} is hit", name),
                        {values_by_class_[home], probability}, count_);
}

void ShapeChecks::report_moments(FitFindings& findings) const {
  const auto n = static_cast<double>(count_);
  const auto add = [&](const char* name, double sum, int expected, auto tails) {
    findings.push_back(
        {FitTest::moments, count_ < kFewestForExactTest
                               ? too_few_values(name, kFewestForExactTest, count_)
                               : Statistic{name, sum / n, tails(sum),
                                           fmt::format("{:.5f} over {} values; expected {}",
                                                       sum / n, count_, expected)}});
  };
  add("mean of normal scores", normal_sum_, 0,
      [n](double sum) { return normal_tails(sum / std::sqrt(n)); });
  add("mean square of normal scores", normal_squares_, 1,
      [n](double sum) { return chi_square_tails(sum, n); });
  const auto gamma = [n](double sum) { return gamma_tails(sum, n); };
  add("mean of -ln(1 - F(x))", upper_sum_, 1, gamma);
  add("mean of -ln F(x)", lower_sum_, 1, gamma);
}

}  // namespace rngscope
