#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "rngscope/core/catalog.hpp"
#include "rngscope/core/numbers.hpp"

namespace rngscope {

/// `name[:key=value,...]`, as in `lcg:m=2^31-1,a=16807`. Lists use '/'.
/// A getter without a fallback throws Error if its key is absent; all throw on a bad value.
class Spec {
 public:
  /// Throws Error on a malformed or repeated parameter.
  explicit Spec(std::string_view text);

  /// The part of a spec before its first ':', in lower case. Never throws.
  [[nodiscard]] static std::string name_of(std::string_view text);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Throws Error, suggesting the nearest, if a key is not one of `known`.
  void require_known_keys(std::span<const Parameter> known) const;

  [[nodiscard]] bool has(std::string_view key) const { return find(key).has_value(); }
  [[nodiscard]] std::optional<std::string_view> find(std::string_view key) const;
  [[nodiscard]] std::string_view text(std::string_view key) const;
  /// "name: key", which starts an error message about that parameter.
  [[nodiscard]] std::string label(std::string_view key) const;

  [[nodiscard]] std::uint64_t integer(std::string_view key, std::uint64_t min = 0,
                                      std::uint64_t max = kMaxUInt64) const;
  [[nodiscard]] std::uint64_t integer_or(std::string_view key, std::uint64_t fallback,
                                         std::uint64_t min = 0,
                                         std::uint64_t max = kMaxUInt64) const;
  [[nodiscard]] std::vector<std::uint64_t> integers(std::string_view key, std::uint64_t min = 0,
                                                    std::uint64_t max = kMaxUInt64) const;
  [[nodiscard]] double real(std::string_view key) const;
  [[nodiscard]] double real_or(std::string_view key, double fallback) const;
  [[nodiscard]] std::vector<double> reals(std::string_view key) const;

  /// The value that the key's word names among `choices`; the first if the key is absent.
  template <class Value>
  [[nodiscard]] Value choice(std::string_view key,
                             const std::vector<std::pair<std::string, Value>>& choices) const {
    std::vector<std::string> words;
    words.reserve(choices.size());
    for (const auto& named : choices) words.push_back(named.first);
    return choices[choice_index(key, words)].second;
  }

 private:
  [[nodiscard]] std::size_t choice_index(std::string_view key,
                                         std::span<const std::string> words) const;

  std::string name_;
  std::vector<std::pair<std::string, std::string>> parameters_;
};

}  // namespace rngscope
