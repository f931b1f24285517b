// Each record is its length in 4 bytes, its bytes, and its length again. gfortran cuts a record of
// over 2 GiB into several, and negates their lengths.

#include <array>
#include <cstdlib>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/inputs/binary.hpp"
#include "rngscope/generators/inputs/wrappers/decoding_stream.hpp"
#include "rngscope/generators/inputs/wrappers/wrappers.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMarkBytes = 4;
/// Small integers look like a record or two by chance.
constexpr int kTellingRecords = 16;
/// A first record this short, before a much longer one, says how many values follow.
constexpr std::uint64_t kLongestCountRecord = 16;

std::uint64_t length_in(const char* mark, bool big_endian) {
  const Int128 length = decode_integer(mark, {BinaryType::Kind::signed_integer, 4, big_endian});
  return static_cast<std::uint64_t>(length < 0 ? -length : length);
}

/// Looks at the marks ahead in a stream: anywhere in a file, and a short way into anything else.
class Marks {
 public:
  Marks(ByteStream& stream, bool big_endian) : stream_{stream}, big_endian_{big_endian} {}

  [[nodiscard]] bool is_in_reach(std::uint64_t offset) const {
    return stream_.size() || offset <= (stream_.stamp().empty() ? 64 * kKiB : 16 * kMiB);
  }
  [[nodiscard]] std::optional<std::uint64_t> at(std::uint64_t offset) const {
    std::array<char, kMarkBytes> mark{};
    std::size_t got = 0;
    if (const auto size = stream_.size()) {
      got = stream_.read_at(*size - stream_.unread().value_or(*size) + offset, mark);
    } else if (is_in_reach(offset)) {
      const std::string_view ahead = stream_.peek(offset + kMarkBytes);
      if (ahead.size() > offset) got = ahead.copy(mark.data(), kMarkBytes, offset);
    }
    return got == kMarkBytes ? std::optional{length_in(mark.data(), big_endian_)} : std::nullopt;
  }

  [[nodiscard]] bool frame_records() const {
    std::uint64_t offset = 0;
    for (int records = 0; records < kTellingRecords; ++records) {
      const auto length = at(offset);
      if (!length) return is_in_reach(offset) ? records > 0 && offset >= 64 : records > 1;
      const std::uint64_t closing = offset + kMarkBytes + *length;
      if (!is_in_reach(closing)) return records > 1;
      if (*length < 2 || at(closing) != length) return false;
      offset = closing + kMarkBytes;
    }
    // A constant is framed by itself.
    return at(kMarkBytes) != at(0);
  }

 private:
  ByteStream& stream_;
  bool big_endian_;
};

class RecordStream final : public DecodingStream {
 public:
  RecordStream(std::unique_ptr<ByteStream> inner, bool big_endian)
      : DecodingStream{std::move(inner)}, big_endian_{big_endian} {}

 private:
  bool decode(std::string& bytes) override {
    const std::string_view piece = inner_->peek(kPieceBytes);
    std::string_view rest = piece;
    while (!rest.empty() && (left_ > 0 || rest.size() >= kMarkBytes)) {
      const std::size_t taken =
          left_ > 0 ? std::min<std::uint64_t>(left_, rest.size()) : kMarkBytes;
      if (left_ > 0) {
        bytes += rest.substr(0, taken);
        left_ -= taken;
      } else {
        take_mark(length_in(rest.data(), big_endian_));
      }
      rest.remove_prefix(taken);
    }
    inner_->skip(piece.size() - rest.size());
    if (piece.size() == kPieceBytes) return true;
    if (length_ || !rest.empty()) refuse_record("is cut short");
    return false;
  }

  void take_mark(std::uint64_t length) {
    if (!length_) {
      length_ = left_ = length;
      return;
    }
    if (length != length_) refuse_record("does not end with its length");
    length_.reset();
    ++record_;
  }

  [[noreturn]] void refuse_record(const char* problem) const {
    refuse("{}: Fortran record {} {}; write the file again, best with access='stream'", name(),
           record_, problem);
  }

  bool big_endian_;
  std::optional<std::uint64_t> length_;  ///< Of the record that is open.
  std::uint64_t left_ = 0;
  std::uint64_t record_ = 1;
};

}  // namespace

bool is_fortran_records(ByteStream& stream) {
  return Marks{stream, false}.frame_records() || Marks{stream, true}.frame_records();
}

Unwrapped open_fortran_records(std::unique_ptr<ByteStream> stream) {
  const bool big_endian =
      !Marks{*stream, false}.frame_records() && Marks{*stream, true}.frame_records();
  const Marks marks{*stream, big_endian};
  std::string description = "Fortran records";
  const std::uint64_t first = marks.at(0).value_or(0);
  if (first <= kLongestCountRecord && marks.at(first + 2 * kMarkBytes) > 4 * kLongestCountRecord) {
    stream->skip(stream->peek(first + 2 * kMarkBytes).size());
    description += fmt::format(" after a first one of {} bytes", first);
  }
  return {std::make_unique<RecordStream>(std::move(stream), big_endian), description,
          big_endian ? std::optional{BinaryType{.big_endian = true}} : std::nullopt};
}

}  // namespace rngscope
