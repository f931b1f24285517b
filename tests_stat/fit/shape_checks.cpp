#include "rngscope/tests_stat/fit/shape_checks.hpp"

#include <fmt/core.h>
#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "rngscope/analysis/probability/goodness_of_fit.hpp"
#include "rngscope/generators/variates/normal_quantile.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kFineClasses = 4096;
constexpr std::size_t kCoarseClasses = 64;
constexpr int kShallowestTail = 3;

double sum_of(std::span<const double> values) { return std::reduce(values.begin(), values.end()); }

Statistic equal_classes(std::span<const std::uint64_t> fine, std::size_t classes) {
  std::vector<std::uint64_t> counts(classes);
  for (std::size_t i = 0; i < fine.size(); ++i) counts[i * classes / fine.size()] += fine[i];
  return frequency_statistic(fmt::format("{} equally likely classes", classes), counts,
                             std::vector<double>(classes, 1 / static_cast<double>(classes)));
}

}  // namespace

ShapeChecks::ShapeChecks(const Law& law, double slack, std::size_t sorted_values)
    : law_{law}, slack_{slack}, sorted_values_{sorted_values}, classes_(kFineClasses) {}

void ShapeChecks::add(std::span<const double> uniforms) {
  count_ += uniforms.size();
  const auto kept = uniforms.first(std::min(uniforms.size(), sorted_values_ - first_.size()));
  first_.insert(first_.end(), kept.begin(), kept.end());
  for (const double u : uniforms) {
    ++classes_[static_cast<std::size_t>(u * kFineClasses)];
    const auto depth =
        static_cast<int>(1022 - (std::bit_cast<std::uint64_t>(std::min(u, 1 - u)) >> 52));
    ++tails_[u > 0.5 ? 1 : 0][std::min(depth, kDeepestTail)];
  }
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
  findings.push_back({FitTest::tails, tail_statistic(false)});
  findings.push_back({FitTest::tails, tail_statistic(true)});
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
  add(worst_class("worst class", classes_, std::vector<double>(kFineClasses, 1.0 / kFineClasses),
                  [this](std::size_t i) {
                    return fmt::format(
                        "the class near {:.6g} is hit",
                        law_.quantile((static_cast<double>(i) + 0.5) / kFineClasses));
                  }));
}

Statistic ShapeChecks::tail_statistic(bool upper) const {
  const std::string name = upper ? "upper tail counts" : "lower tail counts";
  std::vector<EventCount> events;
  events.reserve(kDeepestTail);
  std::uint64_t beyond = 0;
  const auto n = static_cast<double>(std::max<std::uint64_t>(count_, 1));
  for (int depth = kDeepestTail; depth >= kShallowestTail; --depth) {
    beyond += tails_[upper ? 1 : 0][depth];
    const double nominal = std::ldexp(1.0, -depth);
    // Of the probabilities that a sound sampler may have, the one that fits best.
    events.push_back(
        {beyond, std::clamp(static_cast<double>(beyond) / n,
                            std::max(nominal - slack_, nominal / 1024), nominal + slack_)});
  }
  return worst_event(name, events, count_, [&](std::size_t i) {
    const double nominal = std::ldexp(1.0, static_cast<int>(i) - kDeepestTail);
    return fmt::format("the tail {} {:.4g} is hit", upper ? "above" : "below",
                       law_.quantile(upper ? 1 - nominal : nominal));
  });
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
