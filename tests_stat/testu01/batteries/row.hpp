#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// How a kind of test is shown to a reader.
struct Kind {
  std::string_view name;
  std::string_view family;
  std::string_view summary;
  std::string_view meaning;  ///< Of a failure.
};

/// One test of a battery. Its number is its place in the table, from 1.
struct Row {
  template <class Test>
  Row(const Test& test, std::string_view its_setting, double its_seconds)
      : kind{kind_of(test)},
        setting{its_setting},
        seconds{its_seconds},
        statistics{test.statistics()},
        words{test.words()},
        run{[test](WordStream& stream) { return test.run(stream); }} {
    test.check();
  }

  Kind kind;
  std::string_view setting;  ///< What tells it from the battery's other tests of its kind.
  double seconds;            ///< Its usual time on one core, for the estimate of the time left.
  StatisticNames statistics;
  double words;  ///< That it reads, on average.
  std::function<Measurements(WordStream&)> run;
};

using Rows = std::vector<Row>;

/// The tables of TestU01 1.2.3, as it runs them where a long has 64 bits.
[[nodiscard]] Rows smallcrush_rows();
[[nodiscard]] Rows crush_rows();
[[nodiscard]] Rows bigcrush_rows();

}  // namespace rngscope::testu01
