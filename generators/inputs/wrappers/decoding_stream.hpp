#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "rngscope/core/error.hpp"
#include "rngscope/generators/inputs/byte_stream.hpp"

namespace rngscope {

inline constexpr std::size_t kWrapperHeadBytes = 4096;

/// Bytes that are decoded from those of another stream, a piece at a time.
class DecodingStream : public ByteStream {
 public:
  explicit DecodingStream(std::unique_ptr<ByteStream> inner)
      : ByteStream{inner->name(), inner->stop()}, inner_{std::move(inner)} {}

  [[nodiscard]] std::string stamp() const final { return inner_->stamp(); }

 protected:
  static constexpr std::size_t kPieceBytes = std::size_t{64} << 10;

  /// Appends a bounded piece, which may be empty. False at the end. What it has appended before an
  /// Error is still given.
  virtual bool decode(std::string& bytes) = 0;

  std::unique_ptr<ByteStream> inner_;

 private:
  std::size_t read_some(std::span<char> buffer) final {
    while (next_ == ready_.size()) {
      if (failure_) throw Error{*failure_};
      if (ended_ || stop().requested()) return 0;
      ready_.clear();
      next_ = 0;
      try {
        ended_ = !decode(ready_);
      } catch (const Error& error) {
        // A run that was stopped cuts the encoding short.
        if (!stop().requested()) failure_ = error;
      }
    }
    const std::size_t got = ready_.copy(buffer.data(), buffer.size(), next_);
    next_ += got;
    return got;
  }

  std::string ready_;
  std::size_t next_ = 0;
  bool ended_ = false;
  std::optional<Error> failure_;
};

}  // namespace rngscope
