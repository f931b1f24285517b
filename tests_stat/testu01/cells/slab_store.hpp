#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace rngscope::testu01 {

/// Lends uninitialised memory to several threads, one huge page at a time.
class SlabStore {
 public:
  [[nodiscard]] std::span<std::byte> lend();
  void take_back_all() { lent_ = 0; }

 private:
  static constexpr std::size_t kSlabBytes = std::size_t{1} << 21;
  struct alignas(kSlabBytes) Slab {
    std::byte bytes[kSlabBytes];
  };

  std::mutex mutex_;
  std::vector<std::unique_ptr<Slab>> slabs_;
  std::size_t lent_ = 0;
};

}  // namespace rngscope::testu01
