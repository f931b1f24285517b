#pragma once

namespace rngscope {

/// The threads that a run may start: as many as were asked for, or one for each core if that is 0,
/// but no more than fit under the process's limit on address space.
[[nodiscard]] int usable_threads(int wanted);

}  // namespace rngscope
