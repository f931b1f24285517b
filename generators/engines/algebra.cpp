#include "rngscope/generators/engines/algebra.hpp"

namespace rngscope {

ModularRecurrence LaggedAlgebra::recurrence() const {
  ModularRecurrence linear{power_of_two(operation == LaggedOperation::exclusive_or ? 1 : word_bits),
                           std::vector<BigInt>(long_lag)};
  linear.coefficients[long_lag - 1] = 1;
  linear.coefficients[short_lag - 1] =
      operation == LaggedOperation::subtract ? BigInt{linear.modulus - 1} : BigInt{1};
  return linear;
}

}  // namespace rngscope
