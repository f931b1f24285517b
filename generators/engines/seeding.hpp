#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "rngscope/core/big_integer.hpp"
#include "rngscope/core/spec.hpp"

namespace rngscope {

template <class Value>
[[nodiscard]] bool any_non_zero(std::span<const Value> values) {
  for (const Value& value : values) {
    if (value != 0) return true;
  }
  return false;
}

/// The first state of a generator: the spec's `state=` or that of another library's seeding, or
/// else values drawn from SplitMix64 started at a hash of all 64 bits of the seed.
class Seeding {
 public:
  /// Which states are allowed, and the words that finish "this state is forbidden: ...".
  template <class Value>
  struct Rule {
    std::function<bool(std::span<const Value>)> allows;
    std::string_view text;
  };

  /// The spec must outlive it. `borrowed` is what another library makes of the seed. Each of its
  /// values is reduced to its range, and no rule applies: that library would use it too.
  Seeding(const Spec& spec, std::uint64_t seed, std::vector<UInt128> borrowed = {});

  /// Absent if the spec gives the state.
  [[nodiscard]] std::optional<std::uint64_t> seed() const;

  /// Value i is at most maxima[i]. Throws Error if the given state does not fit or breaks the rule.
  [[nodiscard]] std::vector<std::uint64_t> words(const std::vector<std::uint64_t>& maxima,
                                                 const Rule<std::uint64_t>& rule = {});
  [[nodiscard]] std::vector<BigInt> integers(const std::vector<BigInt>& maxima,
                                             const Rule<BigInt>& rule = {});
  /// `count` words of `bits` bits, not all zero.
  [[nodiscard]] std::vector<std::uint64_t> non_zero_words(std::size_t count, int bits);

 private:
  template <class Value>
  std::vector<Value> state(const std::vector<Value>& maxima, const Rule<Value>& rule);
  std::uint64_t draw(std::uint64_t max);
  BigInt draw(const BigInt& max);

  const Spec* spec_;
  std::uint64_t seed_;
  std::uint64_t counter_;
  std::vector<UInt128> borrowed_;
};

}  // namespace rngscope
