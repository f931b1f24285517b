#include "rngscope/tests_stat/testu01/uniforms/savir2.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "rngscope/tests_stat/testu01/replications.hpp"
#include "rngscope/tests_stat/testu01/uniforms/resolution.hpp"

namespace rngscope::testu01 {
namespace {

/// Element i is the probability that the t-th integer is i + 1.
std::vector<double> savir_law(std::uint32_t m, std::size_t t) {
  std::vector<double> law(m, 1.0 / m);
  for (std::size_t draw = 1; draw < t; ++draw) {
    double from_above = 0;
    for (std::uint32_t value = m; value > 0; --value) {
      from_above += law[value - 1] / value;
      law[value - 1] = from_above;
    }
  }
  // The law falls all the way. TestU01 counts what is rarer than this with the value before.
  law.erase(std::ranges::find_if(law, [](double p) { return p <= 1e-15; }), law.end());
  return law;
}

/// Side by side, no multiplication waits for the one before.
template <std::size_t Side>
void count_savir_chains(const Savir2& test, const std::uint32_t* words,
                        std::span<std::uint64_t> counts) {
  std::array<std::uint64_t, Side> values;
  values.fill(test.m);
  for (std::size_t draw = 0; draw < test.t; ++draw) {
    for (std::size_t chain = 0; chain < Side; ++chain) {
      values[chain] = 1 + (values[chain] * (words[chain * test.t + draw] << test.r) >> 32);
    }
  }
  for (const std::uint64_t value : values)
    ++counts[std::min<std::size_t>(value, counts.size()) - 1];
}

}  // namespace

void Savir2::check() const {
  require(m >= 2 && m <= 1U << 20, "Savir2", "2 <= m <= 2^20");
  require(t >= static_cast<std::size_t>(std::bit_width(m - 1)) && t <= 40, "Savir2",
          "log2(m) <= t <= 40");
  require(n >= 1 && replications >= 1, "Savir2", "n >= 1 and N >= 1");
  require_fine_grid("Savir2", r, words());
}

Measurements Savir2::run(WordStream& stream) const {
  check();
  const std::vector<double> law = savir_law(m, t);
  const auto count = [&](const Chunk& chunk, std::span<std::uint64_t> counts) {
    constexpr std::size_t kSide = 4;
    std::size_t i = 0;
    for (; i + kSide <= chunk.items; i += kSide) {
      count_savir_chains<kSide>(*this, &chunk.words[i * t], counts);
    }
    for (; i < chunk.items; ++i) count_savir_chains<1>(*this, &chunk.words[i * t], counts);
  };
  return {sum_of(replicate(replications, [&] {
    return fit_classes(count_classes(stream, {n, t}, law.size(), count), law);
  }))};
}

}  // namespace rngscope::testu01
