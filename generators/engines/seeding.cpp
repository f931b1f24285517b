#include "rngscope/generators/engines/seeding.hpp"

#include <type_traits>

#include "rngscope/core/modular.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/engines/big_parameters.hpp"

namespace rngscope {
namespace {

std::uint64_t reduced(UInt128 value, std::uint64_t max) {
  return static_cast<std::uint64_t>(value <= max ? value : value % (UInt128{max} + 1));
}
BigInt reduced(UInt128 value, const BigInt& max) { return to_big(value) % (max + 1); }

}  // namespace

Seeding::Seeding(const Spec& spec, std::uint64_t seed, std::vector<UInt128> borrowed)
    : spec_{&spec},
      seed_{seed},
      counter_{mix64(seed + kGoldenGamma)},
      borrowed_{std::move(borrowed)} {}

std::optional<std::uint64_t> Seeding::seed() const {
  return spec_->has("state") ? std::nullopt : std::optional{seed_};
}

std::uint64_t Seeding::draw(std::uint64_t max) {
  const std::uint64_t word = mix64(counter_ += kGoldenGamma);
  return static_cast<std::uint64_t>((UInt128{max} + 1) * word >> 64);
}

BigInt Seeding::draw(const BigInt& max) {
  if (max.fits_ulong_p()) return draw(std::uint64_t{max.get_ui()});
  BigInt value;
  for (std::size_t bits = 0; bits < bit_length(max) + 64; bits += 64) {
    value = (value << 64) + draw(kMaxUInt64);
  }
  return value % (max + 1);
}

template <class Value>
std::vector<Value> Seeding::state(const std::vector<Value>& maxima, const Rule<Value>& rule) {
  std::vector<Value> values(maxima.size());
  if (!borrowed_.empty()) {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = reduced(borrowed_.at(i), maxima[i]);
    return values;
  }
  const auto allowed = [&] { return !rule.allows || rule.allows(values); };
  const auto given = spec_->find("state");
  if (!given) {
    constexpr int kMaxAttempts = 10'000;
    for (int attempt = 0; attempt < kMaxAttempts; ++attempt) {
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = draw(maxima[i]);
      if (allowed()) return values;
    }
    refuse("{}: these parameters leave no valid state ({}); change them", spec_->name(), rule.text);
  }
  const auto items = split(*given, '/');
  if (items.size() != values.size()) {
    refuse("{} needs {} value(s) separated by '/', and got {}; `rngscope list` gives their order",
           spec_->label("state"), values.size(), items.size());
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    const BigInt value = parse_between(
        items[i], fmt::format("{} value {}", spec_->label("state"), i + 1), 0, maxima[i]);
    if constexpr (std::is_same_v<Value, BigInt>) {
      values[i] = value;
    } else {
      values[i] = value.get_ui();
    }
  }
  if (!allowed()) {
    refuse("{}: this state is forbidden: {}; give another, or use --seed", spec_->name(),
           rule.text);
  }
  return values;
}

std::vector<std::uint64_t> Seeding::words(const std::vector<std::uint64_t>& maxima,
                                          const Rule<std::uint64_t>& rule) {
  return state(maxima, rule);
}

std::vector<BigInt> Seeding::integers(const std::vector<BigInt>& maxima, const Rule<BigInt>& rule) {
  return state(maxima, rule);
}

std::vector<std::uint64_t> Seeding::non_zero_words(std::size_t count, int bits) {
  return words(std::vector(count, low_mask(bits)),
               {any_non_zero<std::uint64_t>, "the words must not all be zero"});
}

}  // namespace rngscope
