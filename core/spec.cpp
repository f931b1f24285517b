#include "rngscope/core/spec.hpp"

#include <algorithm>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"

namespace rngscope {

Spec::Spec(std::string_view text) : name_{name_of(text)} {
  constexpr std::size_t kMaxParameters = 256;
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return;
  for (const auto item : split(text.substr(colon + 1), ',')) {
    const std::size_t equals = item.find('=');
    std::string key = to_lower(trim(item.substr(0, equals)));
    if (equals == std::string_view::npos || key.empty()) {
      refuse("{}: {} is not key=value; separate parameters with ',' and list items with '/'",
             excerpt(name_), excerpt(item));
    }
    if (has(key)) refuse("{}: {} is given twice; keep one", excerpt(name_), excerpt(key));
    if (parameters_.size() == kMaxParameters) {
      refuse("{}: a spec takes at most {} parameters", excerpt(name_), kMaxParameters);
    }
    parameters_.emplace_back(std::move(key), trim(item.substr(equals + 1)));
  }
}

std::string Spec::name_of(std::string_view text) {
  return to_lower(trim(text.substr(0, text.find(':'))));
}

void Spec::require_known_keys(std::span<const Parameter> known) const {
  std::vector<std::string> keys;
  for (const Parameter& parameter : known) keys.push_back(parameter.key);
  for (const auto& [key, value] : parameters_) {
    if (std::ranges::find(keys, key) == keys.end()) refuse_unknown(name_ + " parameter", key, keys);
  }
}

std::optional<std::string_view> Spec::find(std::string_view key) const {
  for (const auto& [given, value] : parameters_) {
    if (given == key) return value;
  }
  return std::nullopt;
}

std::string_view Spec::text(std::string_view key) const {
  if (const auto value = find(key)) return *value;
  refuse("{0}: parameter {1} is missing; write {0}:{1}=VALUE (`rngscope list` shows them all)",
         name_, key);
}

std::string Spec::label(std::string_view key) const { return fmt::format("{}: {}", name_, key); }

std::uint64_t Spec::integer(std::string_view key, std::uint64_t min, std::uint64_t max) const {
  return parse_unsigned(text(key), label(key), min, max);
}

std::uint64_t Spec::integer_or(std::string_view key, std::uint64_t fallback, std::uint64_t min,
                               std::uint64_t max) const {
  return has(key) ? integer(key, min, max) : fallback;
}

std::vector<std::uint64_t> Spec::integers(std::string_view key, std::uint64_t min,
                                          std::uint64_t max) const {
  return parse_unsigned_list(text(key), label(key), min, max);
}

double Spec::real(std::string_view key) const { return parse_real(text(key), label(key)); }

double Spec::real_or(std::string_view key, double fallback) const {
  return has(key) ? real(key) : fallback;
}

std::vector<double> Spec::reals(std::string_view key) const {
  std::vector<double> values;
  for (const auto item : split(text(key), '/')) values.push_back(parse_real(item, label(key)));
  return values;
}

std::size_t Spec::choice_index(std::string_view key, std::span<const std::string> words) const {
  const auto word = find(key);
  if (!word) return 0;
  const auto match = std::ranges::find(words, to_lower(*word));
  if (match == words.end()) refuse_unknown(fmt::format("{} {}", name_, key), *word, words);
  return static_cast<std::size_t>(match - words.begin());
}

}  // namespace rngscope
