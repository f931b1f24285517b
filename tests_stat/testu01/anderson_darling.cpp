#include "rngscope/tests_stat/testu01/anderson_darling.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <memory>
#include <numbers>
#include <numeric>
#include <utility>
#include <vector>

#include "rngscope/analysis/probability/goodness_of_fit.hpp"
#include "rngscope/analysis/sorting.hpp"

namespace rngscope::testu01 {
namespace {

/// n (P[A^2 <= x] - its limit), in units of 1e-5, at x = 0.2, 0.25, ... 5.05. L'Ecuyer and Simard
/// found these by simulation.
constexpr auto kFiniteSampleShifts = std::to_array<std::int16_t>(
    {0,     -187,  898,   2090,  3087,  3770,  4140,  4386,  4300,  4190,  4030,  3800,  3548,
     3200,  2930,  2619,  2280,  1920,  1599,  1290,  1070,  825,   611,   363,   132,   -59,
     -275,  -395,  -534,  -689,  -810,  -893,  -955,  -1046, -1120, -1175, -1202, -1240, -1253,
     -1271, -1290, -1267, -1220, -1220, -1186, -1172, -1140, -1113, -1085, -1040, -993,  -953,
     -924,  -916,  -880,  -863,  -834,  -811,  -794,  -771,  -755,  -725,  -711,  -683,  -650,
     -628,  -611,  -586,  -567,  -535,  -511,  -479,  -459,  -438,  -415,  -408,  -393,  -383,
     -375,  -349,  -333,  -320,  -309,  -293,  -278,  -272,  -266,  -256,  -243,  -228,  -214,
     -208,  -194,  -182,  -177,  -172,  -171,  -174});
constexpr double kFirstShiftAt = 0.2;
constexpr double kLastShiftAt = 5;

double finite_sample_shift(double x) {
  const double place = (x - kFirstShiftAt) / 0.05;
  const auto below = static_cast<std::size_t>(place);
  return 1e-5 * std::lerp(kFiniteSampleShifts.at(below), kFiniteSampleShifts.at(below + 1),
                          place - static_cast<double>(below));
}

/// TestU01 reads the limit law off a parabola through three points 0.05 apart, which errs by up to
/// 3e-4. A second-level test of such p-values magnifies that.
double tabulated_limit(double x) {
  const double above = std::floor(x / 0.05) + 1;
  const auto at = [above](int back) {
    return std::exp(anderson_darling_tails((above - back) * 0.05).log_lower);
  };
  const double q = x / 0.05 - above;
  return at(0) * (q + 1) * (q + 2) / 2 - at(1) * q * (q + 2) + at(2) * q * (q + 1) / 2;
}

constexpr std::size_t kSliceValues = std::size_t{1} << 16;

/// Calls `work(slice, first, end)` for each slice of so many values, on every core.
template <class Work>
void for_each_slice(std::size_t values, const Work& work) {
  tbb::parallel_for(std::size_t{0}, (values + kSliceValues - 1) / kSliceValues, [&](std::size_t i) {
    work(i, i * kSliceValues, std::min(values, (i + 1) * kSliceValues));
  });
}

/// The bits of the values, which sort as the values do. They are first dealt to buckets by size.
std::unique_ptr<std::uint64_t[]> sorted_bits(std::span<const double> values) {
  const std::size_t slices = values.size() / kSliceValues + 1;
  const std::size_t buckets = std::min<std::size_t>(slices, 256);
  const auto inside = [&](std::size_t i) { return std::clamp(values[i], 0x1p-53, 1 - 0x1p-53); };
  const auto bucket_of = [buckets, scale = static_cast<double>(buckets)](double value) {
    return std::min<std::size_t>(buckets - 1, static_cast<std::uint32_t>(value * scale));
  };
  std::vector<std::size_t> places(slices * buckets);
  for_each_slice(values.size(), [&](std::size_t slice, std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) ++places[slice * buckets + bucket_of(inside(i))];
  });
  std::vector<std::size_t> starts(buckets + 1);
  for (std::size_t bucket = 0, next = 0; bucket < buckets; ++bucket) {
    for (std::size_t slice = 0; slice < slices; ++slice) {
      next += std::exchange(places[slice * buckets + bucket], next);
    }
    starts[bucket + 1] = next;
  }
  auto bits = std::make_unique_for_overwrite<std::uint64_t[]>(values.size());
  for_each_slice(values.size(), [&](std::size_t slice, std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) {
      const double value = inside(i);
      bits[places[slice * buckets + bucket_of(value)]++] = std::bit_cast<std::uint64_t>(value);
    }
  });
  tbb::parallel_for(std::size_t{0}, buckets, [&](std::size_t bucket) {
    sort_words(std::span{bits.get() + starts[bucket], bits.get() + starts[bucket + 1]});
  });
  return bits;
}

}  // namespace

double anderson_darling_distance(std::span<const double> values) {
  const std::size_t n = values.size();
  const auto sorted = sorted_bits(values);
  std::vector<long double> sums(n / kSliceValues + 1);
  for_each_slice(n, [&](std::size_t slice, std::size_t first, std::size_t end) {
    long double sum = 0;
    for (std::size_t i = first; i < end; ++i) {
      const double mirrored = 1 - std::bit_cast<double>(sorted[n - 1 - i]);
      sum += static_cast<double>(2 * i + 1) * std::log(std::bit_cast<double>(sorted[i]) * mirrored);
    }
    sums[slice] = sum;
  });
  const auto count = static_cast<long double>(n);
  return static_cast<double>(-count - std::accumulate(sums.begin(), sums.end(), 0.0L) / count);
}

double published_anderson_darling_p(double distance, std::size_t values) {
  const auto n = static_cast<double>(values);
  const double x = distance;
  if (x <= 0) return 1;
  // The outer two are formulas 3.6 and 3.5 of Sinclair and Spurr, JASA 83, 1988.
  if (x <= kFirstShiftAt) {
    const double logit = 1.784 + 0.9936 * x + 0.03287 / x - (2.018 + 0.2029 / x) / std::sqrt(x);
    return 1 / (1 + std::exp(logit));
  }
  if (x > 10) return 1.732 * std::exp(-x) / std::sqrt(std::numbers::pi * x);
  if (x > kLastShiftAt) return std::exp(-1.06 * x) * (std::exp(-0.56) + std::exp(-1.03) / n);
  return 1 - tabulated_limit(x) - finite_sample_shift(x) / n;
}

Tails finite_anderson_darling_tails(double distance, std::size_t values) {
  const auto n = static_cast<double>(values);
  const Tails limit = anderson_darling_tails(distance);
  // A^2 has a least value above 0, so the limit overstates the far lower tail, which is safe.
  if (distance <= kFirstShiftAt || limit.log_upper == kLogImpossible) return limit;
  if (distance <= kLastShiftAt) {
    return Tails::from_lower(
        std::log(std::exp(limit.log_lower) + finite_sample_shift(distance) / n));
  }
  // Far out, all n values lie at one end, and the tail is sqrt(2x / 3n) times the limit's.
  return Tails::from_upper(limit.log_upper + std::log1p(2 * (distance - 3) / (3 * n)) / 2);
}

}  // namespace rngscope::testu01
