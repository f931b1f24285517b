#include <algorithm>
#include <array>

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/smallcrush/crush_tests.hpp"

namespace rngscope::crush {
namespace {

constexpr int kStride = 8;
/// From this far out, a stride meets zero no more.
constexpr int kFar = kStride + 2;

/// What a few steps add to a walk that stands at an even position.
struct alignas(8) Stride {
  std::int8_t move = 0;
  std::int8_t peak = 0;
  std::uint8_t odd_times_above = 0;
  std::uint8_t returns = 0;
  std::uint8_t crossings = 0;
};

/// Every stride of `steps` steps, by starting position and by its bits after the step before it.
class StrideTable {
 public:
  explicit StrideTable(int steps) : steps_{steps} {
    for (int start = -kFar; start <= kFar; start += 2) {
      for (unsigned bits = 0; bits < 2U << steps; ++bits) strides_.push_back(walk(start, bits));
    }
  }

  [[nodiscard]] const Stride& at(int position, std::uint64_t bits) const {
    const auto row = static_cast<std::size_t>(std::clamp(position, -kFar, kFar) + kFar);
    return strides_[(row << steps_) + (bits & ((2U << steps_) - 1))];
  }

 private:
  [[nodiscard]] Stride walk(int start, unsigned bits) const {
    Stride stride;
    for (int step = 1; step <= steps_; ++step) {
      const unsigned up = bits >> (steps_ - step) & 1;
      const unsigned was_up = bits >> (steps_ - step + 1) & 1;
      if (start + stride.move == 0 && up == was_up) ++stride.crossings;
      stride.move += up != 0 ? 1 : -1;
      stride.peak = std::max(stride.peak, stride.move);
      if (start + stride.move == 0) ++stride.returns;
      if (step % 2 == 1 && start + stride.move > 0) ++stride.odd_times_above;
    }
    return stride;
  }

  int steps_;
  std::vector<Stride> strides_;
};

struct Walk {
  int position = 0;
  int maximum = 0;
  unsigned odd_times_above = 0;
  unsigned returns = 0;
  unsigned crossings = 0;

  void add(const Stride& stride) {
    maximum = std::max(maximum, position + stride.peak);
    position += stride.move;
    odd_times_above += stride.odd_times_above;
    returns += stride.returns;
    crossings += stride.crossings;
  }
};

/// The discrete arcsine law: P[J = 2k] = u(2k) u(length - 2k), with u(m) = P[S_m = 0].
std::vector<double> time_above_law(std::size_t length) {
  const std::size_t half = length / 2;
  std::vector<double> at_zero(half + 1, 1);
  for (std::size_t k = 1; k <= half; ++k)
    at_zero[k] = at_zero[k - 1] * (1 - 0.5 / static_cast<double>(k));
  std::vector<double> law(half + 1);
  for (std::size_t k = 0; k <= half; ++k) law[k] = at_zero[k] * at_zero[half - k];
  return law;
}

/// P[C = k] = 2 P[S_(length - 1) = 2k + 1].
std::vector<double> crossings_law(std::size_t length) {
  const std::vector<double> ups = binomial_law(length - 1, 0.5);
  std::vector<double> law(length / 2);
  for (std::size_t k = 0; k < law.size(); ++k) law[k] = 2 * ups[length / 2 + k];
  return law;
}

}  // namespace

double RandomWalk1::words() const { return static_cast<double>(n * words_for(length, s)); }

Measurements RandomWalk1::run(Stream& stream) const {
  const std::array laws{binomial_law(length, 0.5), walk_maximum_law(length), time_above_law(length),
                        walk_returns_law(length), crossings_law(length)};
  std::array<std::vector<std::uint64_t>, laws.size()> counts;
  for (std::size_t i = 0; i < laws.size(); ++i) counts[i].resize(laws[i].size());
  const int last_steps = static_cast<int>(length % kStride);
  const StrideTable full{kStride};
  const StrideTable last{last_steps};
  const std::size_t walk_words = words_for(length, s);

  for (std::size_t i = 0; i < n; ++i) {
    const std::uint32_t* word = stream.take(walk_words).data();
    // Leaving the origin is no change of sign, so the step before is made the opposite of the
    // first.
    std::uint64_t bits = 1 - bits_after(r, 1, *word);
    int held = 0;
    const auto next_steps = [&](int steps) {
      for (; held < steps; held += s) bits = bits << s | bits_after(r, s, *word++);
      held -= steps;
      return bits >> held;
    };
    Walk walk;
    for (std::size_t j = 0; j < length / kStride; ++j)
      walk.add(full.at(walk.position, next_steps(kStride)));
    walk.add(last.at(walk.position, next_steps(last_steps)));
    ++counts[0][static_cast<std::size_t>(static_cast<int>(length) + walk.position) / 2];
    ++counts[1][static_cast<std::size_t>(walk.maximum)];
    ++counts[2][walk.odd_times_above];
    ++counts[3][walk.returns];
    ++counts[4][walk.crossings];
  }
  Measurements measurements;
  for (std::size_t i = 0; i < laws.size(); ++i)
    measurements.push_back(chi_square(counts[i], laws[i]));
  return measurements;
}

}  // namespace rngscope::crush
