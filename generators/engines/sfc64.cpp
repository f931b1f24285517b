#include "rngscope/generators/engines/sfc64.hpp"

#include "rngscope/generators/engines/built_in.hpp"

namespace rngscope::engines {

std::unique_ptr<Generator> make_sfc64(const Spec& /*spec*/, Seeding& seeding) {
  const auto s = seeding.words(std::vector(4, kMaxUInt64));
  return built_in(Sfc64{s[0], s[1], s[2], s[3]}, seeding);
}

}  // namespace rngscope::engines
