#include "rngscope/tests_stat/fit/interval_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "rngscope/tests_stat/fit/discrete_checks.hpp"

namespace rngscope {
namespace {

constexpr std::uint64_t kMostCountedValues = std::uint64_t{1} << 20;
constexpr int kPositionBits = 6;
constexpr std::uint64_t kCrossedModulus = 6;
constexpr int kNarrowestEngine = 4;
/// The ranges of MINSTD, of other generators modulo 2^31 - 1, of MRG32k3a, and of a division by the
/// largest word.
constexpr std::array<std::uint64_t, 5> kOtherEngines{2147483646, 2147483647, 4294967087, 4294967295,
                                                     32767};

}  // namespace

IntervalChecks::IntervalChecks(IntegerInterval interval)
    : interval_{interval},
      size_{UInt128{interval.width} + 1},
      position_shift_{
          std::max(static_cast<int>(std::bit_width(interval.width)) - kPositionBits, 0)},
      values_(size_ <= kMostCountedValues ? interval.width + 1 : 0),
      residues_(kResidueCycle),
      crossed_(kCrossedModulus << kPositionBits) {
  const auto add_engine = [this](UInt128 values) {
    const auto favoured = static_cast<std::uint64_t>(values % size_);
    if (favoured == 0) return;
    engines_.push_back(
        {values, favoured, !engines_.empty() && engines_.back().values * 2 == values});
  };
  for (int bits = kNarrowestEngine; bits <= 64; ++bits) add_engine(UInt128{1} << bits);
  for (const std::uint64_t values : kOtherEngines) add_engine(values);
}

void IntervalChecks::add(std::span<const std::uint64_t> offsets) {
  count_ += offsets.size();
  for (const std::uint64_t offset : offsets) {
    if (!values_.empty()) ++values_[offset];
    ++residues_[offset % kResidueCycle];
    ++crossed_[(offset >> position_shift_) * kCrossedModulus + offset % kCrossedModulus];
    for (std::size_t byte = 0; byte < bytes_.size(); ++byte)
      ++bytes_[byte][offset >> 8 * byte & 255];
    add_to_engines(offset);
  }
}

void IntervalChecks::add_to_engines(std::uint64_t offset) {
  // floor(m x / W) gives k once more than the least exactly if (-k W) mod m < W mod m.
  const std::uint64_t width = interval_.width;
  std::uint64_t gap = 0;
  for (Engine& engine : engines_) {
    if (engine.doubles_previous) {
      gap = 2 * gap - (gap > width - gap ? width + 1 : 0);
    } else {
      gap = static_cast<std::uint64_t>((size_ - offset) * engine.favoured % size_);
    }
    engine.scaled_hits += gap < engine.favoured ? 1 : 0;
    engine.remainder_hits += offset < engine.favoured ? 1 : 0;
  }
}

void IntervalChecks::report(FitFindings& findings) const {
  if (!values_.empty()) {
    const std::vector<double> equal(values_.size(), 1 / static_cast<double>(size_));
    findings.push_back({FitTest::probabilities, frequency_statistic("all values", values_, equal)});
    findings.push_back(
        {FitTest::probabilities, worst_class("worst value", values_, equal, [this](std::size_t i) {
           return fmt::format("{} occurs", interval_.min + i);
         })});
  }
  if (interval_.width == 0) return;
  findings.push_back({FitTest::probabilities, engine_statistic()});
  report_residues(findings);
  findings.push_back({FitTest::bits, bit_statistic()});
}

double IntervalChecks::with_residue(UInt128 end, std::uint64_t residue, std::uint64_t modulus) {
  const UInt128 count = (end + modulus - 1 - residue) / modulus;
  return static_cast<double>(count);
}

void IntervalChecks::report_residues(FitFindings& findings) const {
  const auto size = static_cast<double>(size_);
  constexpr auto kCycle = static_cast<WideInteger>(kResidueCycle);
  const auto origin = static_cast<std::size_t>(interval_.min % kCycle + kCycle);
  std::vector<std::uint64_t> counts(kResidueCycle);
  std::vector<double> probabilities(kResidueCycle);
  for (std::size_t i = 0; i < kResidueCycle; ++i) {
    counts[(origin + i) % kResidueCycle] = residues_[i];
    probabilities[(origin + i) % kResidueCycle] = with_residue(size_, i, kResidueCycle) / size;
  }
  findings.push_back({FitTest::residues, worst_residue(counts, probabilities)});

  probabilities.assign(crossed_.size(), 0);
  for (std::size_t cell = 0; cell < crossed_.size(); ++cell) {
    const auto up_to = [&](UInt128 position) {
      return with_residue(std::min(position << position_shift_, size_), cell % kCrossedModulus,
                          kCrossedModulus);
    };
    const UInt128 position = cell / kCrossedModulus;
    probabilities[cell] = (up_to(position + 1) - up_to(position)) / size;
  }
  findings.push_back({FitTest::residues, frequency_statistic("residue modulo 6 by position",
                                                             crossed_, probabilities)});
}

Statistic IntervalChecks::bit_statistic() const {
  std::vector<EventCount> events(std::bit_width(interval_.width));
  for (std::size_t bit = 0; bit < events.size(); ++bit) {
    for (std::size_t byte = 0; byte < 256; ++byte) {
      events[bit].count += (byte >> bit % 8 & 1) * bytes_[bit / 8][byte];
    }
    const UInt128 run = UInt128{1} << bit;
    const UInt128 ones = size_ / (2 * run) * run + (std::max(size_ % (2 * run), run) - run);
    events[bit].probability = static_cast<double>(ones) / static_cast<double>(size_);
  }
  return worst_event("worst bit", events, count_, [this](std::size_t bit) {
    return fmt::format("bit {}{} is 1", bit, interval_.min == 0 ? "" : " of x - min");
  });
}

Statistic IntervalChecks::engine_statistic() const {
  std::vector<EventCount> events;
  events.reserve(2 * engines_.size());
  for (const Engine& engine : engines_) {
    const double share = static_cast<double>(engine.favoured) / static_cast<double>(size_);
    // A share next to 1 would be rounded, so the other side is counted.
    const double other_share =
        static_cast<double>(size_ - engine.favoured) / static_cast<double>(size_);
    for (const std::uint64_t hits : {engine.remainder_hits, engine.scaled_hits}) {
      events.push_back(share < 0.999 ? EventCount{hits, share}
                                     : EventCount{count_ - hits, other_share});
    }
  }
  Statistic statistic = worst_event("scaling and modulo bias", events, count_, [](std::size_t) {
    return "a member of the most uneven set occurs";
  });
  if (const std::string cause = likeliest_cause(); !cause.empty()) {
    statistic.detail = fmt::format("as if by {}: {}", cause, statistic.detail);
  }
  return statistic;
}

std::string IntervalChecks::likeliest_cause() const {
  double best = 20;  // A log-likelihood ratio that chance does not reach.
  std::string cause;
  for (const Engine& engine : engines_) {
    const UInt128 least = engine.values / size_;
    const double unit = static_cast<double>(size_) / static_cast<double>(engine.values);
    const auto largest = static_cast<std::uint64_t>(engine.values - 1);
    for (const bool scaled : {false, true}) {
      const std::uint64_t hits = scaled ? engine.scaled_hits : engine.remainder_hits;
      double ratio = static_cast<double>(hits) * std::log(static_cast<double>(least + 1) * unit);
      if (hits < count_) {
        ratio += static_cast<double>(count_ - hits) * std::log(static_cast<double>(least) * unit);
      }
      if (ratio <= best) continue;
      best = ratio;
      cause =
          fmt::format("{} for x below W = {}", scaled ? "floor(m x / W)" : "x mod m",
                      (engine.values & largest) == 0 ? fmt::format("2^{}", std::bit_width(largest))
                                                     : fmt::format("{}", engine.values));
    }
  }
  return cause;
}

}  // namespace rngscope
