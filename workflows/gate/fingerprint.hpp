#pragma once

#include "rngscope/generators/forwarding_source.hpp"
#include "rngscope/reports/gate/baseline.hpp"

namespace rngscope {

/// Passes another source's values on, and takes their fingerprint on the way, so that a pipe too
/// needs reading only once.
class FingerprintedSource final : public ForwardingSource {
 public:
  explicit FingerprintedSource(Source& inner) : ForwardingSource{inner} {}

  std::size_t fill(std::span<std::uint64_t> values) override;
  std::size_t fill32(std::span<std::uint32_t> values) override;

  /// Of everything read so far.
  [[nodiscard]] const StreamFingerprint& fingerprint() const { return fingerprint_; }

 private:
  template <class Word>
  std::size_t absorb(std::span<Word> buffer, std::size_t filled);

  StreamFingerprint fingerprint_;
  std::uint64_t count_ = 0;
};

}  // namespace rngscope
