#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "rngscope/core/integers.hpp"
#include "tests_stat/battery/sources.hpp"

namespace rngscope::test {

using Offsets = std::vector<std::uint32_t>;

/// Gives `lowest` plus each offset, under these names if there are any.
class ListedSource final : public Source {
 public:
  ListedSource(Offsets offsets, std::uint32_t size, std::uint64_t lowest = 0,
               std::vector<std::string> names = {})
      : offsets_{std::move(offsets)}, range_{lowest, lowest + size - 1}, names_{std::move(names)} {}

  [[nodiscard]] Range range() const override { return range_; }
  std::size_t fill(std::span<std::uint64_t> values) override {
    values = values.first(std::min(values.size(), offsets_.size() - given_));
    for (std::uint64_t& value : values) value = range_.min + offsets_[given_++];
    return values.size();
  }
  [[nodiscard]] std::string name_of(std::uint64_t value) const override {
    return names_.empty() ? Source::name_of(value) : names_.at(value - range_.min);
  }

 private:
  Offsets offsets_;
  Range range_;
  std::vector<std::string> names_;
  std::size_t given_ = 0;
};

/// Uniform integers below any bound, to within 2^-40.
class Fair {
 public:
  explicit Fair(std::uint64_t seed) : engine_{mix64(seed)} {}
  std::uint32_t operator()(std::uint64_t bound) {
    return static_cast<std::uint32_t>(UInt128{engine_()} * bound >> 64);
  }

 private:
  std::mt19937_64 engine_;
};

/// `rule(x, fair)` gives the value that follows those in x.
template <class Rule>
Offsets drawn(std::size_t count, Rule rule, std::uint64_t seed = 1) {
  Fair fair{seed};
  Offsets x;
  while (x.size() < count) x.push_back(static_cast<std::uint32_t>(rule(x, fair)));
  return x;
}

inline Offsets fair_draws(std::size_t count, std::uint32_t size, std::uint64_t seed = 1) {
  return drawn(count, [size](const Offsets&, Fair& fair) { return fair(size); }, seed);
}

inline Report tested(ListedSource source, std::vector<std::string> only = {}) {
  return run_battery(source, {.run = {.only = std::move(only)}});
}

inline const TestResult& result_of(const Report& report, std::string_view test,
                                   std::string_view statistic) {
  for (const TestResult& result : report.results) {
    if (result.test == test && result.statistic == statistic) return result;
  }
  throw std::logic_error{"there is no such result"};
}

/// The details of the failures that are shown as the explanation.
inline std::vector<std::string> findings_in(const Report& report) {
  std::vector<std::string> findings;
  for (const TestResult& result : report.results) {
    if (result.verdict == Status::fail && !result.secondary) findings.push_back(result.detail);
  }
  return findings;
}

}  // namespace rngscope::test
