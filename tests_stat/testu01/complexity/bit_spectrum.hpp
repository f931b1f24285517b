#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/tests_stat/testu01/complexity/spectrum_kernel.hpp"

namespace rngscope::testu01 {

/// Power spectra of strings of n = 2^k bits, as +1 and -1, for an even k >= 10. Two strings share
/// one complex transform. Its first step, of radix 8, is a look-up, after which each lane has the
/// frequencies of one residue modulo 8.
class BitSpectrum {
 public:
  explicit BitSpectrum(int k);

  /// At the frequencies 1 to n / 4, the squared moduli summed over an even number of strings, each
  /// as pack_bits() gave it.
  [[nodiscard]] std::vector<float> summed_powers(
      std::span<const std::vector<std::uint64_t>> strings) const;

 private:
  [[nodiscard]] ComplexLanes roots(std::size_t frequency, std::size_t power) const;
  void plan(std::size_t first, std::size_t size, std::size_t frequency);

  std::size_t n_;
  std::vector<ComplexLanes> byte_spectra_;
  std::vector<ComplexLanes> twiddles_;
  std::vector<std::uint32_t> places_;  ///< Where the transform leaves each frequency.
};

}  // namespace rngscope::testu01
