#include "rngscope/core/archive.hpp"

#include "rngscope/core/error.hpp"

namespace rngscope {

void Archive::copy(void* data, std::size_t size) {
  if (size == 0) return;
  if (!loading_) {
    bytes_.append(static_cast<const char*>(data), size);
    return;
  }
  if (size > unread_.size()) throw Error{"it is cut short"};
  unread_.remove_prefix(unread_.copy(static_cast<char*>(data), size));
}

std::size_t Archive::count(std::size_t items) {
  visit(items);
  if (loading_ && items > unread_.size()) throw Error{"it is cut short"};
  return items;
}

}  // namespace rngscope
