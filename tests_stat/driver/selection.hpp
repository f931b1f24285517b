#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace rngscope {

/// Who a statistic belongs to, and what its failure means.
struct TestLabel {
  std::string test;
  std::string family;
  std::string meaning;
  std::optional<int> number;  ///< In a published battery.
};

/// The tests that --only picks. Each name, in any letter case, is a test, its number, a family, or
/// the start of test names up to a '-'. No names pick every test.
class Selection {
 public:
  /// Throws Error, suggesting the nearest, if a name picks none of `tests`.
  Selection(std::span<const std::string> names, std::span<const TestLabel> tests);

  [[nodiscard]] bool picks(const TestLabel& test) const;
  [[nodiscard]] bool picks_all() const { return names_.empty(); }

  /// Drops the rows whose `label` is not picked.
  template <class Row>
  void filter(std::vector<Row>& rows) const {
    std::erase_if(rows, [this](const Row& row) { return !picks(row.label); });
  }

 private:
  std::vector<std::string> names_;
};

template <class Rows>
[[nodiscard]] std::vector<TestLabel> labels_of(const Rows& rows) {
  std::vector<TestLabel> labels;
  labels.reserve(rows.size());
  for (const auto& row : rows) labels.push_back(row.label);
  return labels;
}

}  // namespace rngscope
