#include "rngscope/tests_stat/testu01/uniforms/coupon_collector.hpp"

#include <algorithm>
#include <bit>

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"
#include "rngscope/tests_stat/testu01/uniforms/resolution.hpp"
#include "rngscope/tests_stat/testu01/uniforms/segments.hpp"
#include "rngscope/tests_stat/testu01/uniforms/uniform_kernels.hpp"

namespace rngscope::testu01 {
namespace {

constexpr std::size_t kCouponCells = kMostCouponDraws + 2;

Segment first_collection(Words words, int r, std::uint32_t d) {
  std::uint32_t missing = (1U << d) - 1;
  for (std::uint8_t draws = 1; draws <= kMostCouponDraws; ++draws) {
    if (draws > words.size()) return {};
    missing &= ~(1U << integer_below(d, words[draws - 1], r));
    if (missing == 0) return {draws, draws};
  }
  return {kMostCouponDraws, kMostCouponDraws + 1};
}

}  // namespace

double CouponCollector::words() const {
  check();
  const std::vector<double> law = coupon_collector_law(d, kCouponCells);
  double mean = 0;
  for (std::size_t draws = 0; draws < law.size(); ++draws) {
    mean += law[draws] * static_cast<double>(std::min<std::size_t>(draws, kMostCouponDraws));
  }
  return mean * static_cast<double>(replications * n);
}

void CouponCollector::check() const {
  require_exact_integers("CouponCollector", r, d, 16);
  require(n >= 1 && replications >= 1, "CouponCollector", "n >= 1 and N >= 1");
}

Measurements CouponCollector::run(WordStream& stream) const {
  check();
  const std::vector<double> law = coupon_collector_law(d, kCouponCells);
  const SegmentRule rule{
      .longest = kMostCouponDraws,
      .cells = kCouponCells,
      .first = [&](Words ahead) { return first_collection(ahead, r, d); },
      .successive = [&](Words ahead) { return collect_coupons(ahead, r, std::countr_zero(d)); }};
  return {sum_of(replicate(
      replications, [&] { return fit_classes(count_segments(stream, n, rule).value(), law); }))};
}

}  // namespace rngscope::testu01
