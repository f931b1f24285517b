#include "rngscope/generators/engines/big_parameters.hpp"

#include <string>

#include "rngscope/core/modular.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"

namespace rngscope {
namespace {

std::string limit_text(const BigInt& value) {
  if (bit_length(value) <= 20) return value.get_str();
  if (is_power_of_two(value)) return fmt::format("2^{}", bit_length(value) - 1);
  if (is_power_of_two(value + 1)) return fmt::format("2^{}-1", bit_length(value));
  return bit_length(value) <= 128 ? value.get_str() : fmt::format("about 2^{:.1f}", log2_of(value));
}

}  // namespace

BigInt parse_between(std::string_view text, std::string_view what, const BigInt& min,
                     const BigInt& max) {
  BigInt value = parse_big_integer(text, what);
  if (value < min || value > max) {
    refuse("{}: {} is out of range; give an integer from {} to {}", what, excerpt(text),
           limit_text(min), limit_text(max));
  }
  return value;
}

BigInt big_parameter(const Spec& spec, std::string_view key, const BigInt& min, const BigInt& max) {
  return parse_between(spec.text(key), spec.label(key), min, max);
}

std::vector<BigInt> big_parameters(const Spec& spec, std::string_view key, std::size_t most) {
  const auto items = split(spec.text(key), '/');
  if (items.size() > most) {
    refuse("{} has {} values; the limit is {}", spec.label(key), items.size(), most);
  }
  std::vector<BigInt> values;
  values.reserve(items.size());
  for (const auto item : items) values.push_back(parse_big_integer(item, spec.label(key)));
  return values;
}

}  // namespace rngscope
