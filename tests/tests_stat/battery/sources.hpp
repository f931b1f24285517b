#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "rngscope/generators/registry.hpp"
#include "rngscope/tests_stat/battery.hpp"

namespace rngscope::test {

/// A source made of a function of the position and of 64 sound random bits.
class ScriptedSource final : public Source {
 public:
  using Script = std::function<std::uint64_t(std::uint64_t n, std::uint64_t random)>;

  ScriptedSource(Range range, Script script, std::uint64_t length = ~std::uint64_t{0})
      : range_{range}, script_{std::move(script)}, length_{length} {}

  [[nodiscard]] Range range() const override { return range_; }
  std::size_t fill(std::span<std::uint64_t> values) override {
    values = values.first(std::min<std::uint64_t>(values.size(), length_ - position_));
    random_->fill(values);
    for (std::uint64_t& value : values) value = script_(position_++, value);
    return values.size();
  }

 private:
  Range range_;
  Script script_;
  std::uint64_t length_;
  std::uint64_t position_ = 0;
  std::unique_ptr<Source> random_ = make_generator("sfc64", 1);
};

inline Report run_only(Source& source, std::vector<std::string> only, std::uint64_t bytes) {
  return run_battery(source, {.run = {.max_bytes = bytes, .only = std::move(only)}});
}

inline std::string failures_in(const Report& report) {
  std::string text;
  for (const TestResult& result : report.results) {
    if (result.verdict == Status::fail)
      text += result.test + ", " + result.statistic + ": " + result.detail + "\n";
  }
  return text;
}

}  // namespace rngscope::test
