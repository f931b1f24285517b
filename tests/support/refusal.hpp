#pragma once

#include <gmock/gmock.h>

#include "rngscope/core/error.hpp"

/// Expects the expression to throw Error with `fragment` in its message.
#define EXPECT_REFUSED(expression, fragment)          \
  EXPECT_THAT([&] { static_cast<void>(expression); }, \
              ::testing::ThrowsMessage<::rngscope::Error>(::testing::HasSubstr(fragment)))
