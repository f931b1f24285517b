#include "rngscope/tests_stat/streaming/pooled_parities.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>

#include "rngscope/tests_stat/streaming/candidates.hpp"

namespace rngscope::streaming {
namespace {

/// A table, since plain code has no instruction for it.
std::size_t terms_of_parity(unsigned mask) {
  static constexpr auto kOnes = [] {
    std::array<std::uint8_t, 256> ones{};
    for (unsigned byte = 0; byte < ones.size(); ++byte) ones[byte] = std::popcount(byte);
    return ones;
  }();
  return kOnes[mask & 255] + kOnes[mask >> 8];
}

}  // namespace

int PooledParities::shifts(int units) const {
  return std::min(step_units_, window_units_ - units + 1);
}

double PooledParities::balance(unsigned mask, int units) const {
  double sum = 0;
  for (int back = 0; back < shifts(units); ++back)
    sum += balances_[mask << (window_units_ - units - back) * unit_bits_];
  return sum;
}

template <class Visit>
void PooledParities::for_each_of_length(int units, Visit visit) const {
  const unsigned oldest_unit = (1U << unit_bits_) - 1;
  const unsigned end = 1U << units * unit_bits_;
  for (unsigned mask = end >> unit_bits_; mask < end; ++mask) {
    if ((mask & oldest_unit) != 0) visit(mask, balance(mask, units));
  }
}

PooledParities::PooledParities(std::span<const double> balances, Window window, int unit_bits)
    : balances_{balances},
      unit_bits_{unit_bits},
      window_units_{window.bits / unit_bits},
      step_units_{window.step / unit_bits},
      kinds_(window_units_ + 1) {
  for (int units = 1; units <= window_units_; ++units) {
    std::vector<Kind>& kinds = kinds_[units];
    kinds.resize(units * unit_bits_ + 1);
    for_each_of_length(units, [&kinds](unsigned mask, double sum) {
      Kind& kind = kinds[terms_of_parity(mask)];
      ++kind.members;
      if (std::abs(sum) <= kind.worst_balance) return;
      kind.worst_balance = std::abs(sum);
      kind.worst_mask = mask;
    });
    const auto used = static_cast<double>(
        std::ranges::count_if(kinds, [](const Kind& kind) { return kind.members > 0; }));
    for (Kind& kind : kinds)
      kind.log_part = -std::log(window_units_ * used * std::max(1.0, kind.members));
  }
}

PooledParities::Worst PooledParities::worst() const {
  Pool pool;
  double log_part = 0;
  double least = std::numeric_limits<double>::infinity();
  for (int units = 1; units <= window_units_; ++units) {
    for (const Kind& kind : kinds_[units]) {
      if (kind.members == 0) continue;
      // The normal law is enough to choose by: any choice errs on the safe side.
      const double z = kind.worst_balance / std::sqrt(flips(units));
      const double log_t = normal_tails(z).log_upper - kind.log_part;
      if (log_t >= least) continue;
      least = log_t;
      log_part = kind.log_part;
      const double even = (flips(units) + balance(kind.worst_mask, units)) / 2;
      pool = {kind.worst_mask,
              {static_cast<std::uint64_t>(even), static_cast<std::uint64_t>(flips(units))}};
    }
  }
  return {pool, tails_at(pool.even.log_p() - log_part)};
}

Tails PooledParities::tails_at(double log_t) const {
  // The parts add up to 1.
  if (log_t < -20) return {0, log_t};
  double log_none = 0;
  for (const std::vector<Kind>& kinds : kinds_) {
    for (const Kind& kind : kinds) {
      if (kind.members == 0) continue;
      if (log_t + kind.log_part >= 0) return {};
      log_none += kind.members * log_one_minus_exp(log_t + kind.log_part);
    }
  }
  return {0, log_one_minus_exp(log_none)};
}

std::vector<unsigned> PooledParities::leading_masks() const {
  std::vector<unsigned> masks;
  std::vector<double> log_odds;
  for (int units = 1; units <= window_units_; ++units) {
    const double scale = 0.5 / std::max(1.0, flips(units));
    for_each_of_length(units, [&](unsigned mask, double sum) {
      masks.push_back(mask);
      log_odds.push_back(scale * sum * sum + kinds_[units][terms_of_parity(mask)].log_part);
    });
  }
  std::vector<unsigned> leading;
  for (const std::size_t place :
       leading_places(masks.size(), false, [&](std::size_t i) { return log_odds[i]; })) {
    leading.push_back(masks[place]);
  }
  return leading;
}

}  // namespace rngscope::streaming
