#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <new>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/inputs/wrappers/decoding_stream.hpp"
#include "rngscope/generators/inputs/wrappers/wrappers.hpp"

namespace rngscope {
namespace {

constexpr std::uint64_t kFreeExpansionBytes = 256 * kKiB;
constexpr int kMostWindowLog2 = 27;

/// The frame around a decompressor: its input, its end, and the limit on expansion.
class Decompressed : public DecodingStream {
 public:
  Decompressed(std::unique_ptr<ByteStream> inner, const char* method, const char* program)
      : DecodingStream{std::move(inner)}, method_{method}, program_{program} {}

 protected:
  struct Step {
    std::size_t taken = 0;
    std::size_t given = 0;
    bool ends_frame = false;
  };
  virtual Step step(std::string_view input, std::span<char> output) = 0;

  [[noreturn]] void refuse_damage(const char* cause) const {
    refuse("{} is damaged as {} data ({}); copy it again, or to test its bytes name a format",
           name(), method_, cause);
  }

 private:
  bool decode(std::string& bytes) final {
    if (inner_->peek(1).empty() && between_frames_) return false;
    // Asking for more than is held would move it all for each step.
    if (held_ == 0) held_ = inner_->peek(kPieceBytes).size();
    const std::string_view input = inner_->peek(held_);
    std::string piece(kPieceBytes, '\0');
    const auto [taken, given, ends_frame] = step(input, piece);
    inner_->skip(taken);
    held_ -= taken;
    taken_ += taken;
    given_ += given;
    between_frames_ = ends_frame;
    if (given_ > kMostExpansion * taken_ + kFreeExpansionBytes) {
      refuse(
          "{} expands from {} to {}, more than the limit of {} times, so it holds no random "
          "numbers; to read it anyway, use 'exec:{} PATH'",
          name(), format_bytes(taken_), format_bytes(given_), kMostExpansion, program_);
    }
    bytes.append(piece, 0, given);
    if (taken == 0 && given == 0 && !ends_frame) refuse_damage("it is cut short");
    return true;
  }

  const char* method_;
  const char* program_;
  std::size_t held_ = 0;
  std::uint64_t taken_ = 0;
  std::uint64_t given_ = 0;
  bool between_frames_ = true;
};

class GzipStream final : public Decompressed {
 public:
  explicit GzipStream(std::unique_ptr<ByteStream> inner)
      : Decompressed{std::move(inner), "gzip", "zcat"} {
    constexpr int kGzipFraming = 16;
    if (inflateInit2(&state_, kGzipFraming + MAX_WBITS) != Z_OK) throw std::bad_alloc{};
  }
  ~GzipStream() override { inflateEnd(&state_); }

 private:
  Step step(std::string_view input, std::span<char> output) override {
    state_.next_in = reinterpret_cast<const Bytef*>(input.data());
    state_.avail_in = static_cast<uInt>(input.size());
    state_.next_out = reinterpret_cast<Bytef*>(output.data());
    state_.avail_out = static_cast<uInt>(output.size());
    const int status = inflate(&state_, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
      refuse_damage(state_.msg != nullptr ? state_.msg : zError(status));
    const Step done{input.size() - state_.avail_in, output.size() - state_.avail_out,
                    status == Z_STREAM_END};
    if (done.ends_frame) inflateReset(&state_);
    return done;
  }

  z_stream state_{};
};

class ZstdStream final : public Decompressed {
 public:
  explicit ZstdStream(std::unique_ptr<ByteStream> inner)
      : Decompressed{std::move(inner), "zstd", "zstdcat"} {
    if (!state_) throw std::bad_alloc{};
    ZSTD_DCtx_setParameter(state_.get(), ZSTD_d_windowLogMax, kMostWindowLog2);
  }

 private:
  Step step(std::string_view input, std::span<char> output) override {
    ZSTD_inBuffer in{input.data(), input.size(), 0};
    ZSTD_outBuffer out{output.data(), output.size(), 0};
    const std::size_t status = ZSTD_decompressStream(state_.get(), &out, &in);
    if (ZSTD_getErrorCode(status) == ZSTD_error_frameParameter_windowTooLarge) {
      refuse(
          "{} needs a zstd window above the limit of {}; read it with 'exec:zstdcat --long=31 "
          "PATH'",
          name(), format_bytes(std::uint64_t{1} << kMostWindowLog2));
    }
    if (ZSTD_isError(status) != 0) refuse_damage(ZSTD_getErrorName(status));
    return {in.pos, out.pos, status == 0};
  }

  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> state_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

/// A file that expands too much from its start is refused before anything is tested.
Unwrapped looked_into(std::unique_ptr<ByteStream> bytes, const char* method) {
  if (!bytes->stamp().empty()) static_cast<void>(bytes->peek(4 * kFreeExpansionBytes));
  return {std::move(bytes), method};
}

}  // namespace

Unwrapped open_gzip(std::unique_ptr<ByteStream> stream) {
  return looked_into(std::make_unique<GzipStream>(std::move(stream)), "gzip");
}

Unwrapped open_zstd(std::unique_ptr<ByteStream> stream) {
  return looked_into(std::make_unique<ZstdStream>(std::move(stream)), "zstd");
}

}  // namespace rngscope
