#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace rngscope::test {

/// Calls `check` once with run-time dispatch pinned to each SIMD target that this CPU has.
template <class Check>
void for_each_simd_target(Check check) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace rngscope::test
