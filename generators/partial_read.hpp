#pragma once

#include <cstddef>

#include "rngscope/core/error.hpp"

namespace rngscope {

/// Bad input in the middle of a block, whose first `filled` items are good.
class PartialRead : public Error {
 public:
  PartialRead(const Error& cause, std::size_t good) : Error{cause}, filled{good} {}

  /// The good items before any error of a read.
  [[nodiscard]] static std::size_t filled_before(const Error& error) {
    const auto* const partial = dynamic_cast<const PartialRead*>(&error);
    return partial != nullptr ? partial->filled : 0;
  }

  std::size_t filled;
};

}  // namespace rngscope
