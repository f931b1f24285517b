#include "rngscope/reports/figures/planes.hpp"

#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

namespace rngscope {
namespace {

/// Over n random tuples a coherence of c has probability exp(-n c^2): e^-23 in each window.
constexpr std::size_t kTuples = 64;
constexpr double kCoherence = 0.6;
constexpr std::size_t kWindow = kTuples + 2;

using Wave = std::array<std::complex<float>, kTuples>;

/// exp(2 pi i h u) at successive values u.
Wave wave_of(std::span<const double> values, int h) {
  Wave wave;
  for (std::size_t n = 0; n < kTuples; ++n) {
    wave[n] = std::complex<float>{std::polar(1.0, 2 * std::numbers::pi * h * values[n])};
  }
  return wave;
}

struct Harmonic {
  Wave wave;
  std::complex<float> mean;
};

Harmonic harmonic_of(std::span<const double> values, int h) {
  Harmonic harmonic{wave_of(values, h), {}};
  for (const auto term : harmonic.wave) harmonic.mean += term / static_cast<float>(kTuples);
  return harmonic;
}

/// Whether the mean of exp(2 pi i h . u) is far from what independent coordinates would give.
bool coherent(const Harmonic& a, const Harmonic& b, const Harmonic& c) {
  std::complex<float> sum;
  for (std::size_t n = 0; n < kTuples; ++n) sum += a.wave[n] * b.wave[n] * c.wave[n];
  return std::norm(sum / static_cast<float>(kTuples) - a.mean * b.mean * c.mean) >
         kCoherence * kCoherence;
}

bool holds_on(std::span<const double> values, PlaneNormal h) {
  return coherent(harmonic_of(values, h[0]), harmonic_of(values.subspan(1), h[1]),
                  harmonic_of(values.subspan(2), h[2]));
}

int squared_length(PlaneNormal h) { return h[0] * h[0] + h[1] * h[1] + h[2] * h[2]; }

}  // namespace

std::optional<PlaneNormal> find_planes(std::span<const double> sample, PlaneNormal reach) {
  if (sample.size() < 2 * kWindow) return std::nullopt;
  std::array<std::vector<Harmonic>, 3> harmonics;
  for (std::size_t i = 0; i < harmonics.size(); ++i) {
    for (int h = -reach.at(i); h <= reach.at(i); ++h) {
      harmonics.at(i).push_back(harmonic_of(sample.subspan(i), h));
    }
  }
  std::optional<PlaneNormal> best;
  for (int a = 1; a <= reach[0]; ++a) {
    for (int b = -reach[1]; b <= reach[1]; ++b) {
      for (int c = -reach[2]; c <= reach[2]; ++c) {
        const PlaneNormal h{a, b, c};
        if (best && squared_length(h) >= squared_length(*best)) continue;
        if (coherent(harmonics[0][a + reach[0]], harmonics[1][b + reach[1]],
                     harmonics[2][c + reach[2]]) &&
            holds_on(sample.subspan(kWindow), h)) {
          best = h;
        }
      }
    }
  }
  return best;
}

}  // namespace rngscope
