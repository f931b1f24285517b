#pragma once

#include <array>
#include <cstdint>
#include <span>

/// The inner loops of BitSpectrum.
namespace rngscope::testu01 {

/// Eight transforms run side by side, whatever the SIMD width, so that every target rounds alike.
inline constexpr std::size_t kSpectrumLanes = 8;

struct alignas(64) ComplexLanes {
  std::array<float, kSpectrumLanes> re;
  std::array<float, kSpectrumLanes> im;
};

struct SpectrumPass {
  std::span<const ComplexLanes> byte_spectra;  ///< Of each byte, as eight signs.
  std::span<const ComplexLanes> twiddles;      ///< In the order of their use.
  std::span<const std::uint8_t> real_bytes;    ///< Twice a power of 4 of them.
  std::span<const std::uint8_t> imaginary_bytes;
  std::span<ComplexLanes> scratch;  ///< One for each byte.
  std::span<float> powers;          ///< Eight for each byte.
};

/// Transforms one complex signal, and adds its squared moduli to `powers`, in scrambled order.
void add_spectrum_powers(const SpectrumPass& pass);

}  // namespace rngscope::testu01
