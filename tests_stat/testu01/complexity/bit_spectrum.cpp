#include "rngscope/tests_stat/testu01/complexity/bit_spectrum.hpp"

#include <complex>
#include <memory>
#include <numbers>

namespace rngscope::testu01 {
namespace {

std::complex<double> root_of_unity(std::size_t turns, std::size_t order) {
  return std::polar(
      1.0, 2 * std::numbers::pi * static_cast<double>(turns % order) / static_cast<double>(order));
}

/// Bit b of byte a becomes bit b n / 8 + a of the string.
void interleave_eighths(std::span<const std::uint64_t> packed, std::span<std::uint8_t> bytes) {
  constexpr std::array<std::uint64_t, 3> kMasks{0x5555555555555555, 0x3333333333333333,
                                                0x0f0f0f0f0f0f0f0f};
  const std::size_t words = bytes.size() / 64;
  for (std::size_t word = 0; word < words; ++word) {
    std::array<std::uint64_t, 8> rows;
    for (std::size_t b = 0; b < 8; ++b) rows[b] = packed[b * words + word];
    // Transposes eight squares of 8 by 8 bits at once.
    for (std::size_t level = 0; level < 3; ++level) {
      const std::size_t gap = std::size_t{1} << level;
      for (std::size_t b = 0; b < 8; ++b) {
        if ((b & gap) != 0) continue;
        const std::uint64_t swapped = (rows[b] >> gap ^ rows[b + gap]) & kMasks[level];
        rows[b] ^= swapped << gap;
        rows[b + gap] ^= swapped;
      }
    }
    std::uint8_t* const last = &bytes[64 * word + 63];
    for (std::size_t row = 0; row < 8; ++row) {
      for (std::size_t square = 0; square < 8; ++square) {
        *(last - 8 * square - row) = static_cast<std::uint8_t>(rows[row] >> (8 * square));
      }
    }
  }
}

}  // namespace

BitSpectrum::BitSpectrum(int k) : n_{std::size_t{1} << k}, byte_spectra_(256), places_(n_) {
  for (std::size_t lane = 0; lane < kSpectrumLanes; ++lane) {
    std::array<std::complex<double>, 8> terms;
    for (std::size_t b = 0; b < 8; ++b) terms[b] = root_of_unity(lane * b, 8);
    for (std::size_t byte = 0; byte < byte_spectra_.size(); ++byte) {
      std::complex<double> sum;
      for (std::size_t b = 0; b < 8; ++b) sum += (byte >> b & 1) != 0 ? terms[b] : -terms[b];
      byte_spectra_[byte].re[lane] = static_cast<float>(sum.real());
      byte_spectra_[byte].im[lane] = static_cast<float>(sum.imag());
    }
  }
  plan(0, n_ / kSpectrumLanes, 0);
}

ComplexLanes BitSpectrum::roots(std::size_t frequency, std::size_t power) const {
  ComplexLanes lanes;
  for (std::size_t lane = 0; lane < kSpectrumLanes; ++lane) {
    const std::complex<double> root = root_of_unity((frequency + lane) * power, n_);
    lanes.re[lane] = static_cast<float>(root.real());
    lanes.im[lane] = static_cast<float>(root.imag());
  }
  return lanes;
}

/// The terms from `first` on give the frequencies that are `frequency` + lane modulo n / size.
void BitSpectrum::plan(std::size_t first, std::size_t size, std::size_t frequency) {
  if (size == 1) {
    for (std::size_t lane = 0; lane < kSpectrumLanes; ++lane) {
      places_[frequency + lane] = static_cast<std::uint32_t>(first * kSpectrumLanes + lane);
    }
    return;
  }
  const std::size_t parts = size == 2 ? 2 : 4;
  const std::size_t part = size / parts;
  for (std::size_t i = 1; i < parts; ++i) twiddles_.push_back(roots(frequency, i * part));
  for (std::size_t i = 0; i < parts; ++i) plan(first + i * part, part, frequency + i * n_ / size);
}

std::vector<float> BitSpectrum::summed_powers(
    std::span<const std::vector<std::uint64_t>> strings) const {
  const std::size_t size = n_ / kSpectrumLanes;
  const auto scratch = std::make_unique_for_overwrite<ComplexLanes[]>(size);
  std::vector<std::uint8_t> real(size);
  std::vector<std::uint8_t> imaginary(size);
  std::vector<float> powers(n_);
  for (std::size_t i = 0; i < strings.size(); i += 2) {
    interleave_eighths(strings[i], real);
    interleave_eighths(strings[i + 1], imaginary);
    add_spectrum_powers({byte_spectra_, twiddles_, real, imaginary, {scratch.get(), size}, powers});
  }
  // For z = x + iy, |X(f)|^2 + |Y(f)|^2 is the mean of |Z(f)|^2 and |Z(-f)|^2.
  std::vector<float> sums(n_ / 4);
  for (std::size_t f = 1; f <= sums.size(); ++f) {
    sums[f - 1] = (powers[places_[f]] + powers[places_[n_ - f]]) / 2;
  }
  return sums;
}

}  // namespace rngscope::testu01
