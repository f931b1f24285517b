#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "rngscope/core/catalog.hpp"
#include "rngscope/generators/engines/generator.hpp"

namespace rngscope {

/// A built-in generator, such as `mrg32k3a` or `lcg:m=2^31-1,a=16807`. The seed is mixed into a
/// valid state unless the spec gives `state=`. Throws Error on a bad spec or a forbidden state.
[[nodiscard]] std::unique_ptr<Generator> make_generator(std::string_view spec, std::uint64_t seed);

/// Whether the spec's name is that of a built-in generator. Its parameters are not checked.
[[nodiscard]] bool is_generator(std::string_view spec);
/// The first name of the spec's generator, whichever it uses; empty if it names none.
[[nodiscard]] std::string generator_name(std::string_view spec);
/// Every name that make_generator takes, aliases included.
[[nodiscard]] std::vector<std::string> generator_names();
[[nodiscard]] Catalog generator_catalog();

}  // namespace rngscope
