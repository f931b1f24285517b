#pragma once

#include "rngscope/tests_stat/fit/fit.hpp"

namespace rngscope {

/// Tests whether two samples have one law, and the first for its order. `options.law` names the
/// reference. Each is read up to 2^22 values, or max_bytes up to 2^25.
///
/// Given the pooled values, every way to share them between the samples is equally likely, so
/// classes may be chosen from the pool, and the count in any class is exactly hypergeometric.
[[nodiscard]] Report fit_against(const BlockReader<double>& read,
                                 const BlockReader<double>& read_reference,
                                 const FitOptions& options);

}  // namespace rngscope
