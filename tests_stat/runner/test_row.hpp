#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "rngscope/tests_stat/driver/selection.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope {

/// The part of a long input that a test is given: one block in `one_in`, a power of two.
struct Share {
  std::uint64_t one_in = 1;
};

/// One line of a battery's table.
struct TestRow {
  TestLabel label;
  std::string_view summary;
  Share share;
  std::function<std::unique_ptr<StreamingTest>(const WordLayout&)> make;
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

/// The same test, run on a stream made of one field (of 1, 2, 4 or 8 bits) of each word.
[[nodiscard]] TestRow on_field(Field field, TestRow whole_words);

}  // namespace rngscope
