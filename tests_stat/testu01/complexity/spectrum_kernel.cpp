#include "rngscope/tests_stat/testu01/complexity/spectrum_kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/testu01/complexity/spectrum_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::testu01::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using SpectrumTag = hn::CappedTag<float, kSpectrumLanes>;
constexpr std::size_t kLaneStep = hn::MaxLanes(SpectrumTag{});

struct ComplexVector {
  hn::Vec<SpectrumTag> re;
  hn::Vec<SpectrumTag> im;
};

HWY_INLINE ComplexVector load_complex(const ComplexLanes& from, std::size_t lane) {
  return {hn::Load(SpectrumTag{}, &from.re[lane]), hn::Load(SpectrumTag{}, &from.im[lane])};
}
HWY_INLINE void store_complex(const ComplexVector& z, ComplexLanes& to, std::size_t lane) {
  hn::Store(z.re, SpectrumTag{}, &to.re[lane]);
  hn::Store(z.im, SpectrumTag{}, &to.im[lane]);
}
HWY_INLINE ComplexVector plus(const ComplexVector& a, const ComplexVector& b) {
  return {hn::Add(a.re, b.re), hn::Add(a.im, b.im)};
}
HWY_INLINE ComplexVector minus(const ComplexVector& a, const ComplexVector& b) {
  return {hn::Sub(a.re, b.re), hn::Sub(a.im, b.im)};
}
HWY_INLINE ComplexVector plus_i_times(const ComplexVector& a, const ComplexVector& b) {
  return {hn::Sub(a.re, b.im), hn::Add(a.im, b.re)};
}
HWY_INLINE ComplexVector minus_i_times(const ComplexVector& a, const ComplexVector& b) {
  return {hn::Add(a.re, b.im), hn::Sub(a.im, b.re)};
}
HWY_INLINE ComplexVector times(const ComplexVector& a, const ComplexVector& b) {
  return {hn::Sub(hn::Mul(a.re, b.re), hn::Mul(a.im, b.im)),
          hn::Add(hn::Mul(a.re, b.im), hn::Mul(a.im, b.re))};
}
HWY_INLINE void add_power(const ComplexVector& z, float* sums) {
  const auto power = hn::Add(hn::Mul(z.re, z.re), hn::Mul(z.im, z.im));
  hn::StoreU(hn::Add(hn::LoadU(SpectrumTag{}, sums), power), SpectrumTag{}, sums);
}

/// From a polynomial modulo x^(4q) - w^4 to its remainders modulo x^q - w, - iw, + w and + iw.
/// The twiddles are w, w^2 and w^3.
HWY_INLINE void split_in_four(ComplexLanes* terms, std::size_t q, const ComplexLanes* twiddles) {
  for (std::size_t lane = 0; lane < kSpectrumLanes; lane += kLaneStep) {
    const ComplexVector w1 = load_complex(twiddles[0], lane);
    const ComplexVector w2 = load_complex(twiddles[1], lane);
    const ComplexVector w3 = load_complex(twiddles[2], lane);
    for (ComplexLanes* z = terms; z != terms + q; ++z) {
      const ComplexVector b = times(load_complex(z[q], lane), w1);
      const ComplexVector d = times(load_complex(z[3 * q], lane), w3);
      const ComplexVector odd_sum = plus(b, d);
      const ComplexVector odd_difference = minus(b, d);
      const ComplexVector a = load_complex(z[0], lane);
      const ComplexVector c = times(load_complex(z[2 * q], lane), w2);
      const ComplexVector even_sum = plus(a, c);
      const ComplexVector even_difference = minus(a, c);
      store_complex(plus(even_sum, odd_sum), z[0], lane);
      store_complex(plus_i_times(even_difference, odd_difference), z[q], lane);
      store_complex(minus(even_sum, odd_sum), z[2 * q], lane);
      store_complex(minus_i_times(even_difference, odd_difference), z[3 * q], lane);
    }
  }
}

/// Depth first, so that most of the work stays in the first-level cache. Returns the next twiddle.
const ComplexLanes* transform_terms(ComplexLanes* terms, std::size_t size,
                                    const ComplexLanes* twiddles, float* powers) {
  const std::size_t q = size / 4;
  split_in_four(terms, q, twiddles);
  twiddles += 3;
  if (q > 2) {
    for (std::size_t i = 0; i < size; i += q) {
      twiddles = transform_terms(terms + i, q, twiddles, powers + i * kSpectrumLanes);
    }
    return twiddles;
  }
  for (std::size_t i = 0; i < 8; i += 2, ++twiddles) {
    for (std::size_t lane = 0; lane < kSpectrumLanes; lane += kLaneStep) {
      const ComplexVector a = load_complex(terms[i], lane);
      const ComplexVector b =
          times(load_complex(terms[i + 1], lane), load_complex(*twiddles, lane));
      add_power(plus(a, b), powers + i * kSpectrumLanes + lane);
      add_power(minus(a, b), powers + (i + 1) * kSpectrumLanes + lane);
    }
  }
  return twiddles;
}

void add_powers(const SpectrumPass& given) {
  const SpectrumPass pass = given;  // A copy, which no store can alias.
  for (std::size_t i = 0; i < pass.scratch.size(); ++i) {
    const ComplexLanes& real = pass.byte_spectra[pass.real_bytes[i]];
    const ComplexLanes& imaginary = pass.byte_spectra[pass.imaginary_bytes[i]];
    for (std::size_t lane = 0; lane < kSpectrumLanes; lane += kLaneStep) {
      store_complex(plus_i_times(load_complex(real, lane), load_complex(imaginary, lane)),
                    pass.scratch[i], lane);
    }
  }
  transform_terms(pass.scratch.data(), pass.scratch.size(), pass.twiddles.data(),
                  pass.powers.data());
}

}  // namespace
}  // namespace rngscope::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope::testu01 {

HWY_EXPORT(add_powers);

void add_spectrum_powers(const SpectrumPass& pass) { HWY_DYNAMIC_DISPATCH(add_powers)(pass); }

}  // namespace rngscope::testu01
#endif
