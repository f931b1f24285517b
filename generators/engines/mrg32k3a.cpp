#include <array>

#include "rngscope/generators/engines/built_in.hpp"

namespace rngscope::engines {
namespace {

/// x[n] = A1 x[n-1] + A2 x[n-2] - A3 x[n-3] mod M, for M below 2^32 and coefficients below 2^21.
template <std::uint64_t M, std::uint64_t A1, std::uint64_t A2, std::uint64_t A3>
struct OrderThree {
  using Weights = std::array<std::uint64_t, 3>;
  static constexpr std::uint64_t kModulus = M;
  std::array<std::uint64_t, 3> x;  ///< Oldest first.

  std::uint64_t next() {
    x = {x[1], x[2], (A1 * x[2] + (A2 * x[1] + A3 * (M - x[0]))) % M};
    return x[2];
  }

  static ModularRecurrence recurrence() { return {M, {A1, A2, M - A3}}; }
  [[nodiscard]] MrgComponent algebra() const { return {recurrence(), {x.begin(), x.end()}}; }

  static Weights weights(const BigInt& distance) {
    const auto g = recurrence().weights(distance);
    return {g[0].get_ui(), g[1].get_ui(), g[2].get_ui()};
  }
  void jump(const Weights& g) {
    std::array<std::uint64_t, 3> target{};
    for (auto& value : target) {
      value = (g[0] * x[0] % M + g[1] * x[1] % M + g[2] * x[2] % M) % M;
      next();
    }
    x = target;
  }
};

}  // namespace

/// MRG32k3a (L'Ecuyer, 1999): period about 2^191, outputs (x1 - x2) mod m1 with m1 in place of 0.
/// Known answers, for streams and substreams too: R's "L'Ecuyer-CMRG".
struct Mrg32k3a {
  using First = OrderThree<4294967087, 0, 1403580, 810728>;
  using Second = OrderThree<4294944443, 527612, 0, 1370589>;
  using Jump = std::pair<First::Weights, Second::Weights>;
  First first;
  Second second;

  [[nodiscard]] static Range range() { return {1, First::kModulus}; }
  std::uint64_t next() {
    const std::uint64_t x1 = first.next();
    const std::uint64_t x2 = second.next();
    return x1 - x2 + (First::kModulus & -static_cast<std::uint64_t>(x1 <= x2));
  }

  [[nodiscard]] ExactAlgebra algebra() const {
    return {MrgAlgebra{{first.algebra(), second.algebra()}}};
  }
  [[nodiscard]] static StreamPlan stream_plan() { return {190, {127, 76}}; }
  [[nodiscard]] static Jump prepare_jump(const BigInt& distance) {
    return {First::weights(distance), Second::weights(distance)};
  }
  void jump(const Jump& weights) {
    first.jump(weights.first);
    second.jump(weights.second);
  }
};

std::unique_ptr<Generator> make_mrg32k3a(const Spec& /*spec*/, Seeding& seeding) {
  constexpr std::uint64_t kMax1 = Mrg32k3a::First::kModulus - 1;
  constexpr std::uint64_t kMax2 = Mrg32k3a::Second::kModulus - 1;
  const auto allows = [](std::span<const std::uint64_t> s) {
    return any_non_zero(s.first(3)) && any_non_zero(s.last(3));
  };
  const auto s = seeding.words({kMax1, kMax1, kMax1, kMax2, kMax2, kMax2},
                               {allows, "neither group of three may be all zeros"});
  return built_in(Mrg32k3a{{{s[0], s[1], s[2]}}, {{s[3], s[4], s[5]}}}, seeding);
}

}  // namespace rngscope::engines
