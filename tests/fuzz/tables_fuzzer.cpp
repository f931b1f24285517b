#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "rngscope/core/error.hpp"
#include "rngscope/generators/inputs/tables/rows.hpp"
#include "rngscope/generators/inputs/tables/stream_table.hpp"
#include "rngscope/generators/inputs/tables/word_list.hpp"
#include "rngscope/generators/variates/laws.hpp"
#include "support/paths.hpp"

namespace rngscope {
namespace {

void read_as_rows(const std::string& path) {
  const Rows rows = open_rows("file:" + path, {}, {.width = 3, .are_integers = true, .items = 3});
  std::vector<double> block(300);
  while (rows.cells->fill(block) == block.size()) {
  }
}

void read_as_words(const std::string& path) {
  WordList list{
      "file:" + path, {}, {"words", [](std::string_view word) { return word.size() > 2; }}};
  while (list.next()) {
  }
}

void read_as_streams(const std::string& path) {
  static_cast<void>(read_stream_table("file:" + path, {}, 4096));
}

void read_as_weights(const std::string& path) { static_cast<void>(make_law("table:path=" + path)); }

void read_in_every_way(std::string_view content) {
  static const test::TempDir folder;
  const std::string path = folder.write("table", content);
  for (const auto read : {read_as_rows, read_as_words, read_as_streams, read_as_weights}) {
    try {
      read(path);
    } catch (const Error&) {
      continue;
    }
  }
}

}  // namespace
}  // namespace rngscope

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  rngscope::read_in_every_way({reinterpret_cast<const char*>(data), size});
  return 0;
}
