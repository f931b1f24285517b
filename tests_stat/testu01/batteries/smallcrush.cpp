#include "rngscope/tests_stat/testu01/batteries/kinds.hpp"

namespace rngscope::testu01 {

Rows smallcrush_rows() {
  return {
      {BirthdaySpacings{.n = 5'000'000, .r = 0, .d = 1U << 30, .t = 2}, "", 0.1},
      {Collision{.n = 5'000'000, .r = 0, .d = 1U << 16, .t = 2}, "", 0.1},
      {Gap{.n = 200'000, .r = 22, .beta = 1.0 / 256}, "", 0.1},
      {SimpPoker{.n = 400'000, .r = 24, .d = 64, .k = 64}, "", 0.1},
      {CouponCollector{.n = 500'000, .r = 26, .d = 16}, "", 0.1},
      {MaxOft{.n = 2'000'000, .r = 0, .d = 100'000, .t = 6}, "", 0.1},
      {WeightDistrib{.n = 200'000, .r = 27, .k = 256, .beta = 1.0 / 8}, "", 0.1},
      {MatrixRank{.n = 20'000, .r = 20, .s = 10, .L = 60, .k = 60}, "", 0.1},
      {HammingIndep{.n = 500'000, .r = 20, .s = 10, .L = 300}, "", 0.1},
      {RandomWalk1{.n = 1'000'000, .r = 0, .s = 30, .L = 150}, "", 0.1},
  };
}

}  // namespace rngscope::testu01
