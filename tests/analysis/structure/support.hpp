#pragma once

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "rngscope/analysis/analyze_generator.hpp"
#include "rngscope/generators/registry.hpp"

namespace rngscope::test {

using Words = std::vector<std::uint64_t>;

inline GeneratorAnalysis analyze(const std::string& spec,
                                 const GeneratorAnalysisOptions& options = {.span = 0}) {
  return analyze_generator(*make_generator(spec, 1), options);
}

inline Words outputs(const std::string& spec, std::size_t count) {
  Words values(count);
  make_generator(spec, 1)->fill(values);
  return values;
}

/// Small parameters, the same in every run.
class Dice {
 public:
  std::uint64_t operator()(std::uint64_t min, std::uint64_t max) {
    return min + engine_() % (max - min + 1);
  }
  Words list(std::size_t count, std::uint64_t min, std::uint64_t max) {
    Words values(count);
    for (auto& value : values) value = (*this)(min, max);
    return values;
  }

 private:
  std::mt19937_64 engine_{2024};
};

}  // namespace rngscope::test
