#include "rngscope/tests_stat/streaming/window_parities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>

#include "rngscope/tests_stat/streaming/fair_coins.hpp"

namespace rngscope::streaming {
namespace {

constexpr std::size_t kWindowsPerPattern = 16;

/// Element i: even minus odd, for the parity of the places that the bits of i pick.
std::vector<double> walsh_transform(std::vector<double> sums) {
  // Each pass transforms the lowest bit of the index and moves it to the top, so all are alike.
  const std::size_t half = sums.size() / 2;
  std::vector<double> next(sums.size());
  for (std::size_t done = 1; done <= half; done *= 2, sums.swap(next)) {
    for (std::size_t i = 0; i < half; ++i) {
      const double even = sums[2 * i];
      const double odd = sums[2 * i + 1];
      next[i] = even + odd;
      next[half + i] = even - odd;
    }
  }
  return sums;
}

template <std::size_t Step>
void count_windows(std::span<const std::uint8_t> packed, std::size_t window_bits,
                   CompactCounts& counts) {
  // Each load of 8 bytes holds every window that starts in its first 6.
  constexpr std::size_t kStartBytes = 6;
  const std::uint64_t mask = counts.size() - 1;
  const auto count = counts.incrementer();
  std::uint64_t bits = 0;
  for (; packed.size() >= sizeof bits; packed = packed.subspan(kStartBytes)) {
    std::memcpy(&bits, packed.data(), sizeof bits);
#pragma GCC unroll 48
    for (std::size_t at = 0; at < 8 * kStartBytes; at += Step) count(bits >> at & mask);
  }
  if (packed.empty()) return;
  std::memcpy(&bits, packed.data(), packed.size());
  for (std::size_t at = 0; at + window_bits <= 8 * packed.size(); at += Step)
    count(bits >> at & mask);
}

}  // namespace

WindowParities::WindowParities(Window window)
    : window_{window}, counts_(std::size_t{1} << window.bits) {}

std::uint64_t WindowParities::minimum_bits() const { return counts_.size() * window_.step; }

void WindowParities::add(std::span<const std::uint8_t> packed) {
  if (window_.step == 1) return count_windows<1>(packed, window_.bits, counts_);
  if (window_.step == 2) return count_windows<2>(packed, window_.bits, counts_);
  if (window_.step == 4) return count_windows<4>(packed, window_.bits, counts_);
  count_windows<8>(packed, window_.bits, counts_);
}

std::vector<Statistic> WindowParities::statistics(const Describe& describe) const {
  std::vector<Statistic> found{{.name = "worst parity"}, {.name = "all parities"}};
  if (counts_.all_zero()) return found;
  const std::vector<double> sums = walsh_transform(counts_.values<double>());
  const double windows = sums[0];
  const auto balances = std::span{sums}.subspan(sums.size() >> window_.step);
  const auto parities = static_cast<double>(balances.size());

  const double& worst =
      *std::ranges::max_element(balances, {}, [](double balance) { return std::abs(balance); });
  std::vector<int> places;
  for (int place = 0; place < window_.bits; ++place) {
    if (((&worst - sums.data()) >> place & 1) != 0) places.push_back(place);
  }
  const CoinFlips even{static_cast<std::uint64_t>((windows + worst) / 2),
                       static_cast<std::uint64_t>(windows)};
  found[0] = even.worst_among(
      parities, found[0].name,
      fmt::format("{} have even parity {:.6g}% of the time", describe(places), 100 * even.share()));

  if (const std::uint64_t needed = kWindowsPerPattern * counts_.size(); even.flips < needed) {
    found[1].detail = fmt::format("needs {} windows, got {}", needed, even.flips);
    return found;
  }
  const double squares =
      std::inner_product(balances.begin(), balances.end(), balances.begin(), 0.0) / windows;
  found[1] = {found[1].name, squares, chi_square_tails(squares, parities),
              fmt::format("chi-square = {:.1f} on {} degrees of freedom", squares, parities)};
  return found;
}

}  // namespace rngscope::streaming
