#include "rngscope/generators/open_source.hpp"

#include <random>

#include "rngscope/generators/engine_source.hpp"

namespace rngscope {

std::unique_ptr<Source> open_source(const SourceRequest& request) {
  return std::make_unique<EngineSource<std::mt19937_64>>(std::mt19937_64{request.seed});
}

}  // namespace rngscope
