#include "rngscope/tests_stat/testu01/pairs/close_pairs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "rngscope/tests_stat/testu01/pairs/point_cloud.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"

namespace rngscope::testu01 {
namespace {

/// The time of the jump process is the mean number of pairs within a distance.
class JumpClock {
 public:
  explicit JumpClock(const ClosePairs& test)
      : pairs_{static_cast<double>(test.n) * static_cast<double>(test.n - 1) / 2}, t_{test.t} {}

  [[nodiscard]] double time_at(double distance) const {
    return pairs_ * std::pow(distance * 0x1p-31, t_);
  }
  [[nodiscard]] double distance_at(double time) const {
    return 0x1p31 * std::pow(time / pairs_, 1.0 / t_);
  }

  /// On a grid, a distance stands for all within half a step of it. The place of a pair is
  /// independent of its distance, so its hash picks one of their times fairly.
  [[nodiscard]] double spread_time(const NearPair& pair, double step) const {
    const double distance = std::round(pair.distance / step) * step;
    return std::lerp(time_at(std::max(0.0, distance - step / 2)), time_at(distance + step / 2),
                     static_cast<double>(pair.hash >> 11) * 0x1p-53);
  }

 private:
  double pairs_;
  int t_;
};

/// The m-th jump comes before this in all but one replication of some thousands.
double likely_horizon(std::size_t m) {
  return static_cast<double>(m) + 4.2 * std::sqrt(static_cast<double>(m));
}
/// And before this in all but one of 10^25. A later jump is taken to come at this time.
double last_horizon(std::size_t m) { return 4 * static_cast<double>(m) + 60; }

/// Durbin's transformation, which gives sorted uniforms from sorted uniforms: the sorted spacings'
/// differences, each times the number of spacings that it is part of, are spacings again.
std::vector<double> respaced(std::span<const double> sorted) {
  std::vector<double> spacings(sorted.size() + 1, 1);
  std::ranges::copy(sorted, spacings.begin());
  std::adjacent_difference(spacings.begin(), spacings.end(), spacings.begin());
  std::ranges::sort(spacings);
  std::adjacent_difference(spacings.begin(), spacings.end(), spacings.begin());
  std::vector<double> values(sorted.size());
  double sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = sum += static_cast<double>(spacings.size() - i) * spacings[i];
  }
  return values;
}

/// The jumps of all replications.
class JumpRecord {
 public:
  explicit JumpRecord(std::size_t m) : m_{m} {}

  void add(std::vector<double> times) {
    const auto m = static_cast<double>(m_);
    std::ranges::sort(times);
    for (const double time : times) {
      if (time <= m) early_times_.push_back(time / m);
    }
    times.resize(m_, std::max(last_horizon(m_), times.empty() ? 0 : times.back()));
    std::vector<double> waits(m_);
    std::adjacent_difference(times.begin(), times.end(), waits.begin());
    for (double& wait : waits) wait = -std::expm1(-wait);
    first_waits_.push_back(waits.front());
    waits_.insert(waits_.end(), waits.begin(), waits.end());
    fits_.push_back(uniformity_of(waits).p);
  }

  [[nodiscard]] Measurements measurements() && {
    const Measurement count =
        poisson_count(early_times_.size(), static_cast<double>(waits_.size()));
    Measurement times = impossible(0, "too few close pairs to test their distances");
    Measurement spacings = times;
    if (early_times_.size() >= 2) {
      std::ranges::sort(early_times_);
      std::vector<double> values = respaced(early_times_);
      times = uniformity_of(early_times_);
      spacings = uniformity_of(values);
    }
    return {uniformity_of(first_waits_),
            uniformity_of(fits_),
            uniformity_of(waits_),
            times,
            count,
            spacings};
  }

 private:
  std::size_t m_;
  std::vector<double> first_waits_;
  std::vector<double> fits_;
  std::vector<double> waits_;
  std::vector<double> early_times_;  ///< Those up to m, divided by m.
};

}  // namespace

StatisticNames ClosePairs::statistics() const {
  StatisticNames names{"NP", "mNP", "mNP1", "mNP2", "NJumps"};
  if (with_spacings) names.emplace_back("mNP2S");
  return names;
}

void ClosePairs::check() const {
  constexpr std::string_view kName = "ClosePairs";
  require(t >= 2 && t <= 16, kName, "2 <= t <= 16");
  require(r >= 0 && r <= 20, kName, "0 <= r <= 20");
  require(m >= 8 && m <= 512, kName, "8 <= m <= 512");
  require(replications >= 2 && replications * m >= 60, kName, "N >= 2 and N m >= 60");
  require(n >= 4 * m * m && n <= PointCloud::kMaxPoints, kName, "4 m^2 <= n <= 2^24");
  require(JumpClock{*this}.distance_at(last_horizon(m)) <= 0.99 * PointCloud::kMaxRadius, kName,
          "close pairs within a quarter of the torus; raise n");
  require(JumpClock{*this}.distance_at(likely_horizon(m)) >= std::exp2(r + 2), kName,
          "close pairs that 30 - r bits tell apart; lower r or n");
}

Measurements ClosePairs::run(WordStream& stream) const {
  check();
  const JumpClock clock{*this};
  const double step = std::exp2(32 - stream.bits() + r);
  PointCloud cloud{n, t};
  const auto pairs_before = [&](double time) {
    // Half a step past a point of the grid, so that no distance is found only in part.
    const double radius = (std::ceil(clock.distance_at(time) / step) + 0.5) * step;
    return cloud.pairs_within(static_cast<std::uint32_t>(radius));
  };
  JumpRecord published{m};
  JumpRecord judged{m};
  bool crowded = false;
  for (std::size_t i = 0; i < replications; ++i) {
    cloud.read(stream, r);
    if (crowded) continue;
    auto pairs = pairs_before(likely_horizon(m));
    if (pairs && pairs->size() < m) pairs = pairs_before(last_horizon(m));
    crowded = !pairs;
    if (crowded) continue;
    std::vector<double> times;
    std::vector<double> spread_times;
    for (const NearPair& pair : *pairs) {
      times.push_back(clock.time_at(pair.distance));
      spread_times.push_back(clock.spread_time(pair, step));
    }
    published.add(std::move(times));
    judged.add(std::move(spread_times));
  }
  if (crowded) return {statistics().size(), impossible(0, "the points crowd together")};

  Measurements measurements = std::move(published).measurements();
  measurements.resize(statistics().size());
  const Measurements spread = std::move(judged).measurements();
  for (std::size_t i = 0; i < measurements.size(); ++i) {
    measurements[i].statistic.tails = spread[i].statistic.tails;
    measurements[i].statistic.one_sided = spread[i].statistic.one_sided;
  }
  return measurements;
}

}  // namespace rngscope::testu01
