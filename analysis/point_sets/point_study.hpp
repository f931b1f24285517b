#pragma once

#include "rngscope/analysis/analyze_point_set.hpp"

namespace rngscope {

inline constexpr double kSecondsInHour = 3600;

/// "about 3 minutes", "about 12 years".
[[nodiscard]] std::string describe_duration(double seconds);

/// What the measures of one set share: its points, tabulated once, and the time budget.
/// Budgets go by estimates and never by the clock, so every machine reports the same figures.
class PointStudy {
 public:
  PointStudy(PointSetPtr set, PointSetOptions options)
      : set_{std::move(set)}, options_{std::move(options)} {}

  [[nodiscard]] const PointSet& set() const { return *set_; }
  [[nodiscard]] const PointSetOptions& options() const { return options_; }
  [[nodiscard]] const Stop& stop() const { return options_.stop; }
  /// The matrices, if the set is all base^m points of a net; else null.
  [[nodiscard]] const DigitalNet* whole_net() const;
  /// The user's number for coordinate j of the set.
  [[nodiscard]] std::uint64_t label(std::size_t j) const;

  [[nodiscard]] bool named(PointMeasure measure) const;
  [[nodiscard]] bool wanted(PointMeasure measure) const;
  /// The longest that a measure may take.
  [[nodiscard]] double max_seconds(PointMeasure measure) const;
  /// If not, records that `subject` was left out, with the estimate.
  [[nodiscard]] bool affords(PointMeasure measure, std::string_view subject, double seconds);

  [[nodiscard]] bool fits_in_memory() const;
  /// Null, recording that `subject` was left out, if they do not fit in memory.
  const PointTable* points(std::string_view subject);

  void omit(std::string reason) { omitted_.push_back(std::move(reason)); }
  [[nodiscard]] const std::vector<std::string>& omitted() const { return omitted_; }

 private:
  PointSetPtr set_;
  PointSetOptions options_;
  std::optional<PointTable> points_;
  std::vector<std::string> omitted_;
};

}  // namespace rngscope
