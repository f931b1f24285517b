#pragma once

#include <array>

namespace rngscope::test {

enum class TailLaw { chi_square, poisson, binomial, normal };

struct TailCase {
  TailLaw law;
  double first;   ///< Degrees of freedom, mean or trials.
  double second;  ///< The binomial's probability.
  double x;
  bool upper;
  double log10_p;
};

/// Computed with mpmath 1.2.1 at 55 digits, and confirmed by R 4.2.2.
inline constexpr auto kTailCases = std::to_array<TailCase>({
    {TailLaw::chi_square, 1, 0, 3.84375, true, -1.3016234077397182},
    {TailLaw::chi_square, 1, 0, 1373.875, true, -300.00051474737495},
    {TailLaw::chi_square, 1, 0, 7.888609052210118e-31, false, -15.149559721714136},
    {TailLaw::chi_square, 2, 0, 100, true, -21.71472409516259},
    {TailLaw::chi_square, 10, 0, 25, true, -2.2720112203162044},
    {TailLaw::chi_square, 10, 0, 23090, true, -4999.060278582555},
    {TailLaw::chi_square, 10, 0, 0.5, false, -5.179686166670015},
    {TailLaw::chi_square, 255, 0, 310.5, true, -2.001917603029561},
    {TailLaw::chi_square, 255, 0, 2200, true, -305.36137733311045},
    {TailLaw::chi_square, 255, 0, 100, false, -19.41547115362197},
    {TailLaw::chi_square, 1023, 0, 4, false, -1012.0765479477279},
    {TailLaw::chi_square, 65535, 0, 67000, true, -4.53359987949162},
    {TailLaw::chi_square, 65535, 0, 80000, true, -304.8236620735098},
    {TailLaw::chi_square, 65535, 0, 60000, false, -55.393046692294824},
    {TailLaw::chi_square, 16777216, 0, 16777216, true, -0.3010698777723392},
    {TailLaw::chi_square, 16777216, 0, 16807216, true, -6.945675011100061},
    {TailLaw::chi_square, 16777216, 0, 16747216, false, -6.959510385274761},
    {TailLaw::chi_square, 16777216, 0, 16992716, true, -299.95866551748986},
    {TailLaw::chi_square, 16777216, 0, 16563516, false, -300.0382632058675},
    {TailLaw::chi_square, 16777216, 0, 17671516, true, -5001.435933269299},
    {TailLaw::chi_square, 16777215, 0, 15913516, false, -5002.506822468912},
    {TailLaw::chi_square, 4294967296, 0, 4295567296, true, -10.31974288971689},
    {TailLaw::poisson, 1, 0, 10, true, -6.953015492853893},
    {TailLaw::poisson, 1, 0, 167, true, -300.608838850566},
    {TailLaw::poisson, 1, 0, 1776, true, -5002.161581470301},
    {TailLaw::poisson, 9.5367431640625e-07, 0, 3, true, -18.83995130085413},
    {TailLaw::poisson, 4, 0, 0, false, -1.7371779276130073},
    {TailLaw::poisson, 4, 0, 4, true, -0.24677717985592024},
    {TailLaw::poisson, 4, 0, 4, false, -0.20146195762749755},
    {TailLaw::poisson, 27, 0, 60, true, -7.514570652148801},
    {TailLaw::poisson, 27, 0, 5, false, -6.5634146825820885},
    {TailLaw::poisson, 691, 0, 0, false, -300.097486995147},
    {TailLaw::poisson, 1000, 0, 500, false, -68.08072133778444},
    {TailLaw::poisson, 12000, 0, 80, false, -5004.051106131551},
    {TailLaw::poisson, 1048576, 0, 1054576, true, -8.61851947382777},
    {TailLaw::poisson, 1048576, 0, 1042576, false, -8.646886497694927},
    {TailLaw::poisson, 16777216, 0, 16929216, true, -300.10262929093074},
    {TailLaw::binomial, 100, 0.5, 60, true, -1.546009836630221},
    {TailLaw::binomial, 100, 0.5, 40, false, -1.546009836630221},
    {TailLaw::binomial, 1000, 0.5, 1000, true, -301.0299956639812},
    {TailLaw::binomial, 1000, 0.0009765625, 10, true, -7.062783982695761},
    {TailLaw::binomial, 20000, 0.5, 19500, true, -5006.891793602534},
    {TailLaw::binomial, 1000000, 0.25, 240000, false, -118.61751222679078},
    {TailLaw::binomial, 4294967296, 0.5, 2147683648, true, -9.284956807548971},
    {TailLaw::binomial, 1073741824, 3.725290298461914e-09, 30, true, -16.039332675836526},
    {TailLaw::normal, 0, 0, 1, true, -0.7995455414919705},
    {TailLaw::normal, 0, 0, -3, true, -0.0005866493137900667},
    {TailLaw::normal, 0, 0, 6, true, -9.005864327476704},
    {TailLaw::normal, 0, 0, -8.5, false, -17.023212973749168},
    {TailLaw::normal, 0, 0, 37.046875, true, -299.9964368573875},
    {TailLaw::normal, 0, 0, 40, true, -349.43700645934587},
    {TailLaw::normal, 0, 0, 151.703125, true, -4999.9715580019165},
    {TailLaw::normal, 0, 0, 1000, true, -217150.6400419944},
});

}  // namespace rngscope::test
