#include "rngscope/tests_stat/testu01/cells/slab_store.hpp"

#include <sys/mman.h>

namespace rngscope::testu01 {

std::span<std::byte> SlabStore::lend() {
  const std::scoped_lock lock{mutex_};
  if (lent_ == slabs_.size()) {
    slabs_.push_back(std::make_unique_for_overwrite<Slab>());
#ifdef MADV_HUGEPAGE
    madvise(slabs_.back().get(), kSlabBytes, MADV_HUGEPAGE);
#endif
  }
  return slabs_[lent_++]->bytes;
}

}  // namespace rngscope::testu01
