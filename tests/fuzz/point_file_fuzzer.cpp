#include <cstddef>
#include <cstdint>
#include <string>

#include "rngscope/core/error.hpp"
#include "rngscope/generators/point_sets/registry.hpp"
#include "support/paths.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const rngscope::test::TempDir folder;
  const std::string path =
      folder.write("lattice-1-2-1024.3", {reinterpret_cast<const char*>(data), size});
  try {
    const auto set = rngscope::make_point_set("points:" + path, 1);
    std::vector<double> last(set->dimension());
    set->fill(set->size() - 1, last);
  } catch (const rngscope::Error&) {
    return 0;
  }
  return 0;
}
