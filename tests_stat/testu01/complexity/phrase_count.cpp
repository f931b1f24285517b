#include "rngscope/tests_stat/testu01/complexity/phrase_count.hpp"

#include <array>
#include <optional>
#include <unordered_map>
#include <vector>

#include "rngscope/tests_stat/testu01/bits/packing.hpp"

namespace rngscope::testu01 {
namespace {

/// Every prefix of a phrase is a phrase. Short ones are marks in a table of all strings, so that no
/// look-up waits for the one before. Long ones, rare in random bits, are nodes of a tree.
class PhraseBook {
 public:
  PhraseBook(std::span<const std::uint64_t> packed, int k)
      : packed_{packed},
        size_{std::size_t{1} << k},
        short_bits_{static_cast<std::size_t>(k - 1)},
        marks_(size_ / 64) {}

  std::uint64_t count() {
    std::uint64_t phrases = 0;
    std::size_t position = 0;
    for (; position < size_; ++phrases) {
      const std::optional<std::size_t> length = add_phrase_at(position);
      if (!length) return phrases + (is_continued(position) ? 1 : 0);
      position += *length;
    }
    return phrases;
  }

 private:
  using Children = std::array<std::uint32_t, 2>;

  /// A 1 and then the bits, so that a prefix's place in the table is a shift of this.
  [[nodiscard]] std::uint64_t led_bits_at(std::size_t position) const {
    return packed_bits_at(packed_, position) >> 1 | std::uint64_t{1} << 63;
  }
  [[nodiscard]] bool is_marked(std::uint64_t place) const {
    return (marks_[place / 64] >> (place % 64) & 1) != 0;
  }
  [[nodiscard]] std::size_t bit_at(std::size_t position) const {
    return packed_[position / 64] >> (63 - position % 64) & 1;
  }

  /// The new phrase's length; absent if the bits end first.
  std::optional<std::size_t> add_phrase_at(std::size_t position) {
    const std::uint64_t bits = led_bits_at(position);
    std::size_t length = complete_ + 1;
    while (length <= short_bits_ && is_marked(bits >> (63 - length))) ++length;
    if (length > size_ - position) return std::nullopt;
    if (length > short_bits_) return add_long_phrase_at(position);
    const std::uint64_t place = bits >> (63 - length);
    marks_[place / 64] |= std::uint64_t{1} << (place % 64);
    if (++of_length_[length] == std::uint32_t{1} << length) complete_ = length;
    return length;
  }

  std::uint32_t long_root_at(std::size_t position) {
    const auto [root, is_new] = roots_.try_emplace(led_bits_at(position) >> (63 - short_bits_),
                                                   static_cast<std::uint32_t>(nodes_.size()));
    if (is_new) nodes_.emplace_back();
    return root->second;
  }

  std::optional<std::size_t> add_long_phrase_at(std::size_t position) {
    std::uint32_t node = long_root_at(position);
    for (std::size_t i = position + short_bits_; i < size_; ++i) {
      std::uint32_t& child = nodes_[node][bit_at(i)];
      if (child == 0) {
        child = static_cast<std::uint32_t>(nodes_.size());
        nodes_.emplace_back();
        return i + 1 - position;
      }
      node = child;
    }
    return std::nullopt;
  }

  /// Whether a longer phrase starts with the last bits, which are a phrase.
  bool is_continued(std::size_t position) {
    const std::size_t length = size_ - position;
    if (length < short_bits_) {
      const std::uint64_t place = led_bits_at(position) >> (63 - length);
      return is_marked(2 * place) || is_marked(2 * place + 1);
    }
    std::uint32_t node = long_root_at(position);
    for (std::size_t i = position + short_bits_; i < size_; ++i) node = nodes_[node][bit_at(i)];
    return nodes_[node] != Children{};
  }

  std::span<const std::uint64_t> packed_;
  std::size_t size_;
  std::size_t short_bits_;
  std::vector<std::uint64_t> marks_;
  std::array<std::uint32_t, 32> of_length_{};
  std::size_t complete_ = 0;  ///< Every string of this length is a phrase.
  std::unordered_map<std::uint64_t, std::uint32_t> roots_;
  std::vector<Children> nodes_;  ///< The first is a root, so 0 stands for no child.
};

}  // namespace

std::uint64_t count_phrases(std::span<const std::uint64_t> packed, int k) {
  return PhraseBook{packed, k}.count();
}

}  // namespace rngscope::testu01
