#pragma once

namespace rngscope {

/// How `quick`, `standard` and `deep` share the input between their tests.
enum class Effort {
  adaptive,  ///< A test gets a share of the blocks, and more while it leans.
  full,      ///< Every test gets every block.
};

}  // namespace rngscope
