#pragma once

#include <memory>

#include "rngscope/core/spec.hpp"
#include "rngscope/generators/engines/generator.hpp"
#include "rngscope/generators/engines/seeding.hpp"

namespace rngscope::engines {

/// Builds a generator from a spec whose keys are already checked.
using Factory = std::unique_ptr<Generator>(const Spec& spec, Seeding& seeding);

/// Calls Kind::create, a static Factory. The file that defines Kind instantiates this with
/// `template Factory make<Kind>;`, so the registry can name make<struct Kind> with no header.
template <class Kind>
std::unique_ptr<Generator> make(const Spec& spec, Seeding& seeding);

}  // namespace rngscope::engines
