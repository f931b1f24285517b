#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/smallcrush/crush_tests.hpp"

namespace rngscope::crush {
namespace {

/// The largest w for which w / 2^32 is below 1 / d.
std::uint32_t last_below(std::uint32_t d) { return ~std::uint32_t{0} / d; }

}  // namespace

Measurements Gap::run(Stream& stream) const {
  const double p = 1.0 / d;
  const auto gaps = static_cast<double>(n);
  const auto longest = static_cast<std::size_t>(
      std::min(std::log(kMinClassCount / gaps) / std::log1p(-p),
               1 + std::log(kMinClassCount / (gaps * p)) / std::log1p(-p)));
  const auto is_visit = [shift = r, last = last_below(d)](std::uint32_t word) {
    return word << shift <= last;
  };
  // Gaps that average twice their mean are as impossible as one of length n; both end the test.
  const std::uint64_t last_word = stream.words_used() + 2 * static_cast<std::uint64_t>(words());
  std::vector<std::uint64_t> counts(longest + 1);
  for (std::size_t done = 0, length = 0; done < n;) {
    const Stream::Words ahead = stream.peek();
    const Stream::Words window = ahead.first(std::min(ahead.size(), n + 1 - length));
    const auto misses = static_cast<std::size_t>(
        std::find_if(window.begin(), window.end(), is_visit) - window.begin());
    const bool visited = misses < window.size();
    stream.consume(misses + (visited ? 1 : 0));
    length += misses;
    if (length >= n || stream.words_used() > last_word) {
      return {{{.value = static_cast<double>(length),
                .tails = Tails{0, kLogImpossible},
                .detail = fmt::format("the values almost never return to [0, 1/{})", d)},
               0}};
    }
    if (visited) {
      ++counts[std::min(std::exchange(length, 0), longest)];
      ++done;
    }
  }
  return {chi_square(counts, geometric_law(p, counts.size()))};
}

Measurements SimpPoker::run(Stream& stream) const {
  const std::vector<double> law = distinct_values_law(d, k);
  std::vector<std::uint64_t> counts(law.size());
  for (std::size_t hand = 0; hand < n; ++hand) {
    std::uint64_t seen = 0;
    for (const std::uint32_t word : stream.take(k))
      seen |= std::uint64_t{1} << integer_below(d, word, r);
    ++counts[static_cast<std::size_t>(std::popcount(seen))];
  }
  return {chi_square(counts, law)};
}

double CouponCollector::words() const {
  const std::vector<double> law = coupon_collector_law(d, kMostDraws + 2);
  double mean = 0;
  for (std::size_t draws = 0; draws < law.size(); ++draws) {
    mean += law[draws] * static_cast<double>(std::min(draws, kMostDraws));
  }
  return mean * static_cast<double>(n);
}

Measurements CouponCollector::run(Stream& stream) const {
  const std::uint64_t all = low_mask(static_cast<int>(d));
  std::vector<std::uint64_t> counts(kMostDraws + 2);
  for (std::size_t collector = 0; collector < n; ++collector) {
    const Stream::Words ahead = stream.peek(kMostDraws);
    std::uint64_t seen = 0;
    std::size_t draws = 0;
    while (seen != all && draws < kMostDraws)
      seen |= std::uint64_t{1} << integer_below(d, ahead[draws++], r);
    stream.consume(draws);
    ++counts[seen == all ? draws : kMostDraws + 1];
  }
  return {chi_square(counts, coupon_collector_law(d, counts.size()))};
}

Measurements WeightDistrib::run(Stream& stream) const {
  const std::uint32_t last = last_below(d);
  std::vector<std::uint64_t> counts(k + 1);
  for (std::size_t group = 0; group < n; ++group) {
    std::uint32_t weight = 0;
    for (const std::uint32_t word : stream.take(k)) weight += word << r <= last ? 1 : 0;
    ++counts[weight];
  }
  return {chi_square(counts, binomial_law(k, 1.0 / d))};
}

}  // namespace rngscope::crush
