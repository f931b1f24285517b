#include "rngscope/generators/engines/linear_engine.hpp"

namespace rngscope::engines {
namespace {

/// xorshift128 with shifts 23, 17 and 26. step() gives the top bits of the new s[0].
struct V8Recurrence : WordState<std::uint64_t, 2> {
  int width = 0;
  bool sums = false;

  [[nodiscard]] int bits() const { return width; }
  std::uint64_t step() {
    const std::uint64_t x = s[0] ^ s[0] << 23;
    s = {s[1], x ^ x >> 17 ^ s[1] ^ s[1] >> 26};
    return s[0] >> (64 - width);
  }
  [[nodiscard]] std::uint64_t output() const { return (sums ? s[0] + s[1] : s[0]) >> (64 - width); }
};

/// Math.random of V8, as the integers behind its doubles. It makes 64 values at a time and hands
/// them out last first. Known answers: Node.js 20, 24 and 26.
class V8MathRandom {
 public:
  static constexpr std::size_t kBlock = 64;

  V8MathRandom(const V8Recurrence& start, std::size_t taken) : after_{start}, taken_{taken} {
    make_block();
  }

  [[nodiscard]] Range range() const { return Range::of_bits(after_.width); }
  std::uint64_t next() {
    if (taken_ == kBlock) {
      make_block();
      taken_ = 0;
    }
    return block_[taken_++];
  }

  [[nodiscard]] ExactAlgebra algebra() const { return {linear(), after_.sums}; }

  [[nodiscard]] static StreamPlan stream_plan() { return StreamPlan::for_period(127); }
  struct Jump {
    Gf2Polynomial blocks;
    std::size_t values;
  };
  [[nodiscard]] Jump prepare_jump(const BigInt& distance) const {
    const std::size_t values = distance.get_ui() % kBlock;
    return {engine().prepare_jump(distance - values), values};
  }
  void jump(const Jump& distance) {
    const LinearAlgebra now = linear();
    after_.load(now.map.apply(distance.blocks, now.state));
    make_block();
    for (std::size_t i = 0; i < distance.values; ++i) next();
  }

 private:
  void make_block() {
    before_ = after_.s;
    for (std::size_t i = kBlock; i-- > 0;) {
      after_.step();
      block_[i] = after_.output();
    }
  }
  [[nodiscard]] LinearEngine<V8Recurrence> engine() const { return {after_, before_}; }
  [[nodiscard]] LinearAlgebra linear() const {
    return std::get<LinearAlgebra>(engine().algebra().recurrence);
  }

  V8Recurrence after_;
  std::array<std::uint64_t, 2> before_{};
  std::array<std::uint64_t, kBlock> block_{};
  std::size_t taken_;
};

}  // namespace

std::unique_ptr<Generator> make_v8_math_random(const Spec& spec, Seeding& seeding) {
  auto start = spec.choice<V8Recurrence>(
      "output",
      {{"52", {.width = 52}}, {"53", {.width = 53}}, {"sum", {.width = 53, .sums = true}}});
  start.load(seeding.non_zero_words(2, 64));
  return built_in(V8MathRandom{start, spec.integer_or("taken", 0, 0, V8MathRandom::kBlock - 1)},
                  seeding);
}

}  // namespace rngscope::engines
