#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "rngscope/generators/inputs/text/sample_lines.hpp"
#include "rngscope/generators/inputs/text/text_buffer.hpp"

namespace rngscope {

/// The lines of a text in any encoding, one at a time.
class TextLines {
 public:
  /// Room for kMaxPointDimension coordinates written in full.
  static constexpr std::size_t kMaxLineBytes = std::size_t{4} << 20;

  /// Throws Error if the stream is not text.
  explicit TextLines(std::unique_ptr<ByteStream> stream);

  [[nodiscard]] const std::string& name() const { return buffer_.name(); }
  /// The whole lines among the first few MiB. Valid until the first call of next().
  [[nodiscard]] std::string_view head() const;
  /// Valid until the next call; none at the end. Throws Error above kMaxLineBytes.
  [[nodiscard]] std::optional<SampleLine> next();

  /// Throws "NAME, line N: PROBLEM".
  [[noreturn]] void refuse_line(std::size_t number, std::string_view problem) const;

 private:
  TextBuffer buffer_;
  std::size_t number_ = 0;
};

}  // namespace rngscope
