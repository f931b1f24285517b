#pragma once

#include <span>
#include <vector>

#include "rngscope/core/results/report.hpp"
#include "rngscope/tests_stat/values/value_test.hpp"

/// Puts what a run found in a small range into the terms of its values.
namespace rngscope {

/// A test of values, and its results in the order of its statistics.
struct ValueResults {
  const values::ValueTest& test;
  std::span<TestResult> results;
};

/// Chooses the failures of value tests, given plainest first, that explain the run: the first, any
/// far stronger than those before it, and any that names a cause in place of its test's others. If
/// there is one, every other failure is marked as secondary, and `structures` gains what the chosen
/// ones show.
///
/// What tests of packed words have found is reworded. Their structures are dropped where they only
/// restate the chosen failures, or have no meaning for the values.
void explain_by_values(const WordLayout& layout, std::span<const ValueResults> of_values,
                       std::span<TestResult> of_words, std::vector<Structure>& structures);

}  // namespace rngscope
