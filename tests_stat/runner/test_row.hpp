#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "rngscope/tests_stat/driver/selection.hpp"
#include "rngscope/tests_stat/runner/share.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"
#include "rngscope/tests_stat/values/value_test.hpp"

namespace rngscope {

/// One line of a battery's table.
struct TestRow {
  TestLabel label;
  std::string_view summary;
  Share share;
  std::function<std::unique_ptr<StreamingTest>(const WordLayout&)> make;
  /// It has a FollowUp even if its share is all of the input, as a search needs.
  bool always_followed = false;

  [[nodiscard]] bool is_followed() const { return always_followed || share.one_in > 1; }
};

template <class Test>
[[nodiscard]] TestRow row(std::string name, Share share,
                          const typename Test::Options& options = {}) {
  const auto& [family, summary, meaning] = Test::kDescription;
  return {{std::move(name), std::string{family}, std::string{meaning}},
          summary,
          share,
          [options](const WordLayout& layout) { return std::make_unique<Test>(options, layout); }};
}

/// A row that applies to a small range alone. Its share is that for bytes, and unless it is all
/// of the input, it is thinned further where a word holds more values.
struct ValueRow {
  TestLabel label;
  std::string_view summary;
  Share share;
  std::function<std::unique_ptr<values::ValueTest>(const values::Alphabet&)> make;
};

template <class Test>
[[nodiscard]] ValueRow value_row(std::string name, Share share,
                                 const typename Test::Options& options = {}) {
  const auto& [family, summary, meaning] = Test::kDescription;
  return {{std::move(name), std::string{family}, std::string{meaning}},
          summary,
          share,
          [options](const values::Alphabet& all) { return std::make_unique<Test>(options, all); }};
}

/// The row for the values of this source, which must outlive its test.
[[nodiscard]] TestRow on_values(const Source& source, const WordLayout& layout,
                                const ValueRow& row);

/// The same test, run on a stream made of one field (of 1, 2, 4 or 8 bits) of each word.
[[nodiscard]] TestRow on_field(Field field, TestRow whole_words);

[[nodiscard]] inline TestRow always_followed(TestRow row) {
  row.always_followed = true;
  return row;
}

}  // namespace rngscope
