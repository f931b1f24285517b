#include "rngscope/analysis/gf2/berlekamp_massey.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/analysis/gf2/berlekamp_massey.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Spare words at both ends let whole vectors run over.
constexpr std::size_t kMargin = 40;

struct BitCursor {
  std::uint64_t* words;
  std::size_t position;
};

/// to[j] ^= from[j] for 0 <= j < count. Bits of `to` on either side become arbitrary, unless
/// those of `from` are zero.
HWY_INLINE void add_bits(BitCursor to, BitCursor from, std::size_t count) {
  const hn::ScalableTag<std::uint64_t> d;
  const std::size_t start = from.position - to.position % 64;
  const int shift = static_cast<int>(start % 64);
  const std::uint64_t* in = from.words + start / 64;
  std::uint64_t* out = to.words + to.position / 64;
  const std::size_t words = (to.position % 64 + count + 63) / 64;
  for (std::size_t i = 0; i < words; i += hn::Lanes(d)) {
    const auto low = hn::ShiftRightSame(hn::LoadU(d, in + i), shift);
    const auto high = hn::ShiftLeftSame(hn::ShiftLeft<1>(hn::LoadU(d, in + i + 1)), 63 - shift);
    hn::StoreU(hn::Xor(hn::LoadU(d, out + i), hn::Or(low, high)), d, out + i);
  }
}

/// Massey's polynomials C and B, kept only for callers that want the recurrence itself.
class Connection {
 public:
  explicit Connection(std::size_t length) : current_(length / 64 + 2 * kMargin) {
    current_[1] = 1;
    previous_ = current_;
  }
  void correct(std::size_t shift, std::size_t previous_degree, bool grows) {
    if (grows) spare_ = current_;
    add_bits({current_.data(), 64 + shift}, {previous_.data(), 64}, previous_degree + 1);
    if (grows) previous_.swap(spare_);
  }
  [[nodiscard]] std::vector<std::uint64_t> words(std::size_t degree) const {
    return {current_.data() + 1, current_.data() + 2 + degree / 64};
  }

 private:
  std::vector<std::uint64_t> current_, previous_, spare_;
};

// The discrepancies are the terms of the products C(x) S(x) and B(x) S(x). Updating those products
// in place of C and B leaves no inner product to compute, only shifted additions.
LinearRecurrence solve(std::span<const std::uint64_t> sequence, std::size_t length,
                       bool with_connection, std::vector<std::size_t>* profile) {
  const std::size_t words = (length + 63) / 64;
  std::vector<std::uint64_t> storage(2 * (words + kMargin));
  BitCursor current{storage.data(), 128};
  BitCursor previous{storage.data() + words + kMargin, 127};
  std::copy_n(sequence.begin(), words, current.words + 2);
  std::copy_n(sequence.begin(), words, previous.words + 2);
  previous.words[1] = std::uint64_t{1} << 63;

  std::optional<Connection> connection;
  if (with_connection) connection.emplace(length);
  std::size_t degree = 0;
  std::size_t previous_degree = 0;
  std::size_t grown_at = 0;
  for (std::size_t n = 0; n < length; ++n, ++current.position) {
    if ((current.words[current.position / 64] >> (current.position % 64) & 1) == 0) continue;
    const bool grows = 2 * degree <= n;
    if (connection) connection->correct(n + 1 - grown_at, previous_degree, grows);
    if (grows) {
      std::swap(current, previous);
      previous_degree = std::exchange(degree, n + 1 - degree);
      grown_at = n + 1;
      if (profile != nullptr) profile->push_back(degree);
    }
    add_bits(current, previous, length - n);
  }
  return {degree, connection ? connection->words(degree) : std::vector<std::uint64_t>{}};
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(solve);

std::size_t linear_complexity(std::span<const std::uint64_t> sequence, std::size_t length) {
  return HWY_DYNAMIC_DISPATCH(solve)(sequence, length, false, nullptr).degree;
}

std::vector<std::size_t> linear_complexity_profile(std::span<const std::uint64_t> sequence,
                                                   std::size_t length) {
  std::vector<std::size_t> profile;
  HWY_DYNAMIC_DISPATCH(solve)(sequence, length, false, &profile);
  return profile;
}

LinearRecurrence berlekamp_massey(std::span<const std::uint64_t> sequence, std::size_t length) {
  return HWY_DYNAMIC_DISPATCH(solve)(sequence, length, true, nullptr);
}

}  // namespace rngscope
#endif
