#include "rngscope/generators/point_sets/files/text_lines.hpp"

#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

std::unique_ptr<ByteStream> require_text(std::unique_ptr<ByteStream> stream) {
  const std::string_view start = stream->peek(4096);
  if (!start.empty() && !looks_like_text(start)) {
    refuse("{} is neither text nor .npy; save the points as CSV or with numpy.save",
           stream->name());
  }
  return stream;
}

}  // namespace

TextLines::TextLines(std::unique_ptr<ByteStream> stream)
    : buffer_{require_text(std::move(stream))} {
  while (buffer_.pending().size() < kMaxLineBytes && buffer_.extend()) {
  }
}

std::string_view TextLines::head() const {
  return buffer_.pending().substr(0, buffer_.pending().rfind('\n') + 1);
}

std::optional<SampleLine> TextLines::next() {
  std::size_t end = 0;
  while ((end = buffer_.pending().find('\n')) == std::string_view::npos) {
    if (buffer_.pending().size() > kMaxLineBytes) {
      refuse_line(number_ + 1, "the line is longer than 4 MiB; write one point a line");
    }
    if (!buffer_.extend()) return std::nullopt;
  }
  const SampleLine line{buffer_.pending().substr(0, end), ++number_};
  buffer_.consume(end + 1);
  return line;
}

void TextLines::refuse_line(std::size_t number, std::string_view problem) const {
  refuse("{}, line {}: {}", name(), number, problem);
}

}  // namespace rngscope
