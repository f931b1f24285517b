#include <array>
#include <bit>
#include <cstring>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"
#include "rngscope/generators/inputs/wrappers/decoding_stream.hpp"
#include "rngscope/generators/inputs/wrappers/dump_layout.hpp"
#include "rngscope/generators/inputs/wrappers/wrappers.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMostDumpLineBytes = 4 * kKiB;
constexpr std::uint64_t kMostRepeatedBytes = 64 * kMiB;

/// A line is given out only when the next offset has shown how much of it is data, and how often.
class DumpStream final : public DecodingStream {
 public:
  DumpStream(std::unique_ptr<ByteStream> inner, const DumpLayout& layout)
      : DecodingStream{std::move(inner)}, layout_{layout} {
    line_ += static_cast<std::uint64_t>(std::ranges::count(inner_->peek(layout.first_line), '\n'));
    inner_->skip(layout.first_line);
  }

 private:
  bool decode(std::string& bytes) override {
    for (; repeats_ > 0 && bytes.size() < kPieceBytes; --repeats_) bytes += repeated_;
    if (!bytes.empty()) return true;
    const std::string_view piece = inner_->peek(kPieceBytes);
    if (piece.empty()) {
      if (is_repeating_) refuse_line("*", "is not followed by an offset; add -v to the dump");
      bytes.assign(held_.data(), held_size_);
      return false;
    }
    std::string_view rest = piece;
    while (!rest.empty() && repeats_ == 0) {
      const std::size_t end = rest.find('\n');
      const std::string_view line = rest.substr(0, end);
      if (line.size() > kMostDumpLineBytes)
        refuse_line(line, "is longer than " + format_bytes(kMostDumpLineBytes));
      if (end == rest.npos && piece.size() == kPieceBytes) break;
      take_line(line, bytes);
      rest.remove_prefix(std::min(line.size() + 1, rest.size()));
      ++line_;
    }
    inner_->skip(piece.size() - rest.size());
    return true;
  }

  void take_line(std::string_view line, std::string& bytes) {
    std::string_view rest = line;
    const std::string_view digits = take_dump_offset(rest);
    if (digits.empty() && (trim(line).empty() || trim(line) == "*")) {
      is_repeating_ |= !trim(line).empty();
      return;
    }
    const auto offset = parse_integer_token(digits, layout_.offset_radix, false);
    if (!offset) refuse_line(line, "does not start with an offset; correct or remove it");
    const std::string_view fields = dump_fields(rest, layout_.ends_in_gap);
    if (offset_) give_held(offset->magnitude, line, trim(fields).empty(), bytes);
    offset_ = offset->magnitude;
    if (!hold(fields))
      refuse_line(line, "is not like the dump's first lines; correct or remove it");
  }

  void give_held(std::uint64_t offset, std::string_view line, bool is_last, std::string& bytes) {
    const std::uint64_t gap = offset - *offset_;
    if (std::exchange(is_repeating_, false) && held_size_ > 0 && gap % held_size_ == 0) {
      if (gap > kMostRepeatedBytes - repeated_bytes_) {
        refuse_line(line, fmt::format("brings the repeated lines to more than {}, the limit; they "
                                      "are no random numbers, but the file itself can be tested",
                                      format_bytes(kMostRepeatedBytes)));
      }
      repeated_bytes_ += gap;
      repeated_.assign(held_.data(), held_size_);
      repeats_ = gap / held_size_;
      return;
    }
    // Dumps that were joined start again at 0. A last word is filled up with zeros.
    const bool is_cut = is_last && gap < held_size_;
    if (gap != held_size_ && offset != 0 && !is_cut)
      refuse_line(line, "does not follow the line before it; restore the lines between them");
    bytes.append(held_.data(), is_cut ? gap : held_size_);
  }

  bool hold(std::string_view fields) {
    held_size_ = 0;
    const char* at = fields.data();
    for (const char* const end = at + fields.size(); at < end;) {
      if (*at == ' ' || *at == '\r') {
        ++at;
      } else if (held_size_ >= layout_.line_bytes || !hold_field(at, end)) {
        return false;
      }
    }
    return true;
  }

  bool hold_field(const char*& at, const char* end) {
    const bool is_byte = layout_.is_bytes || layout_.field.bytes == 1;
    if (is_byte && layout_.radix == 16) {
      if (end - at < 2 || (digit_value(at[0]) | digit_value(at[1])) >= 16) return false;
      held_[held_size_++] = static_cast<char>(16 * digit_value(at[0]) + digit_value(at[1]));
      at += 2;
      return true;
    }
    const char* const last = layout_.is_bytes ? at + std::min<std::ptrdiff_t>(8, end - at) : end;
    const auto word =
        layout_.field.kind == BinaryType::Kind::real ? take_real(at, last) : take_integer(at, last);
    if (!word) return false;
    std::memcpy(&held_[held_size_], &*word, sizeof *word);
    held_size_ += is_byte ? 1 : static_cast<std::size_t>(layout_.field.bytes);
    return true;
  }

  [[nodiscard]] std::optional<std::uint64_t> take_integer(const char*& at, const char* last) const {
    const auto radix = static_cast<unsigned>(layout_.radix);
    const bool negative = *at == '-';
    const char* const start = at + (negative ? 1 : 0);
    UInt128 value = 0;
    for (at = start; at < last && digit_value(*at) < radix && value >> 64 == 0; ++at)
      value = value * radix + digit_value(*at);
    if (at == start || value >> layout_.field.bits() != 0) return std::nullopt;
    return static_cast<std::uint64_t>(negative ? -value : value);
  }

  [[nodiscard]] std::optional<std::uint64_t> take_real(const char*& at, const char* last) const {
    const char* const start = std::exchange(at, std::find(at, last, ' '));
    const auto value = parse_real_token(trim({start, at}), false);
    if (!value || (layout_.field.bytes == 4 && std::abs(*value) > 3.5e38)) return std::nullopt;
    return layout_.field.bytes == 4 ? std::bit_cast<std::uint32_t>(static_cast<float>(*value))
                                    : std::bit_cast<std::uint64_t>(*value);
  }

  [[noreturn]] void refuse_line(std::string_view line, std::string_view problem) const {
    refuse("{}, line {}: {} {}", name(), line_, excerpt(trim(line)), problem);
  }

  DumpLayout layout_;
  std::uint64_t line_ = 1;
  std::optional<std::uint64_t> offset_;  ///< Of the line that is held.
  std::array<char, 512> held_{};
  std::size_t held_size_ = 0;
  bool is_repeating_ = false;
  std::string repeated_;
  std::uint64_t repeats_ = 0;
  std::uint64_t repeated_bytes_ = 0;
};

}  // namespace

bool is_dump(std::string_view head) { return find_dump_layout(head).has_value(); }

Unwrapped open_dump(std::unique_ptr<ByteStream> stream) {
  const auto layout = find_dump_layout(stream->peek(kWrapperHeadBytes));
  if (!layout) {
    refuse("{} does not start with two lines of xxd, hexdump or od; leave out the format",
           stream->name());
  }
  return {std::make_unique<DumpStream>(std::move(stream), *layout), "a dump with offsets",
          layout->is_bytes ? BinaryType{.bytes = 1} : layout->field};
}

}  // namespace rngscope
