#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/analysis/probability/contingency.hpp"
#include "rngscope/generators/laws/row_laws.hpp"
#include "rngscope/tests_stat/driver/suite.hpp"
#include "rngscope/tests_stat/fit/findings.hpp"

namespace rngscope::rows {

/// The bits of a row's doubles, or the letters of a token, eight to a word.
using RowWords = std::span<const std::uint64_t>;

/// The checks of one law of rows, in bounded memory.
class RowChecks {
 public:
  virtual ~RowChecks() = default;

  /// Counts a row, or else says why the law cannot give it: "has an item twice".
  [[nodiscard]] virtual std::optional<std::string> add(RowWords row) = 0;
  /// The same statistics in the same order, whatever was added. It may be called again.
  virtual void report(FitFindings& findings) = 0;
  /// Once the results are in: adds to the report's `fit`, and may mark results as secondary.
  virtual void describe(Report& /*report*/) const {}
  virtual void fields(Archive& archive) = 0;
};

/// Items are numbers from 0 or from 1, or places in `names` if there are any.
[[nodiscard]] std::unique_ptr<RowChecks> permutation_checks(const PermutationLaw& law,
                                                            std::vector<std::string> names);
[[nodiscard]] std::unique_ptr<RowChecks> subset_checks(const SubsetLaw& law,
                                                       std::vector<std::string> names);
/// For a multinomial, Dirichlet, sphere or multivariate normal law, which must outlive them. The
/// first rows show the rounding, and must still be added.
[[nodiscard]] std::unique_ptr<RowChecks> vector_checks(const RowLaw& law,
                                                       std::span<const double> first_rows);
[[nodiscard]] std::unique_ptr<RowChecks> category_checks(const CategoryLaw& law);

/// "WHAT in 7 of 100 rows; expected 3.2"
[[nodiscard]] std::string rows_sentence(std::string_view what, EventCount event,
                                        std::uint64_t trials, std::string_view units = "rows");
/// As worst_event(), for any number of rows but none.
[[nodiscard]] Statistic worst_row_event(std::string name, std::span<const EventCount> events,
                                        std::uint64_t trials,
                                        const std::function<std::string(std::size_t)>& describe,
                                        std::string_view units = "rows");
/// Pearson's statistic, scaled to be chi-square. Only its upper tail is judged.
[[nodiscard]] Statistic pearson_statistic(std::string name, double value,
                                          std::uint64_t degrees_of_freedom);
/// `describe` names the worst cell of a table of dependence.
[[nodiscard]] Statistic dependence_statistic(
    std::string name, const CountTable& table,
    const std::function<std::string(ClassRange, ClassRange)>& describe);
/// The worst of several that have one name, allowing for their number; skipped if all are.
[[nodiscard]] Statistic worst_among(std::string name, std::span<const Statistic> statistics);

[[nodiscard]] bool has_failed(const Report& report, std::string_view statistic);
/// The results of `test` follow from any other failure.
void mark_secondary(Report& report, std::string_view test);

}  // namespace rngscope::rows
