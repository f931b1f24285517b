#pragma once

#include <stdexcept>

namespace rngscope {

/// Bad usage or bad input. The message names the cause and the fix; the program exits with 2.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace rngscope
