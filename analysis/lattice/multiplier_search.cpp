#include "rngscope/analysis/lattice/multiplier_search.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>

#include "rngscope/analysis/lattice/dual_lattice.hpp"
#include "rngscope/analysis/lattice/merit.hpp"
#include "rngscope/analysis/lattice/multiplier_screen.hpp"
#include "rngscope/analysis/period/factoring.hpp"
#include "rngscope/core/modular.hpp"
#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

/// The multipliers first + stride * j for 0 <= j < count, less those with a^n = 1 for a listed n.
struct Candidates {
  LcgKind kind = LcgKind::mixed;
  BigInt modulus;
  BigInt lattice_modulus;
  BigInt first;
  BigInt stride;
  std::vector<BigInt> short_orders;

  [[nodiscard]] BigInt count() const {
    return first < modulus ? BigInt{(modulus - 1 - first) / stride + 1} : 0;
  }
  [[nodiscard]] bool has_full_period(const BigInt& a) const {
    const auto returns = [&](const BigInt& n) { return power_mod(a, n, modulus) == 1; };
    return gcd(a, modulus) == 1 && std::ranges::none_of(short_orders, returns);
  }
};

Factorization require_complete(Factorization factors) {
  if (!factors.complete()) {
    refuse(
        "a full period cannot be proved for this modulus, as factoring did not finish; use a "
        "power of two, or a prime m for which m - 1 has at most one large factor");
  }
  return factors;
}

Candidates candidates_of(const MultiplierSearch& search) {
  const BigInt& m = search.modulus;
  Factorizer factorizer{4, search.stop};
  const Factorization factors = require_complete(factorizer.factor(m));
  BigInt stride = m % 4 == 0 ? 2 : 1;
  for (const auto& [prime, exponent] : factors.primes) stride *= prime;
  if (search.kind.value_or(stride < m ? LcgKind::mixed : LcgKind::multiplicative) ==
      LcgKind::mixed) {
    if (stride >= m) refuse("only a = 1 has period m for this modulus; use --kind multiplicative");
    return {LcgKind::mixed, m, m, stride + 1, stride, {}};
  }
  if (is_power_of_two(m) && m >= 8) return {LcgKind::multiplicative, m, m / 4, 5, 8, {}};
  Candidates candidates{LcgKind::multiplicative, m, m, 2, 1, {}};
  const Factorization order = require_complete(factorizer.greatest_order(factors));
  for (const auto& [prime, exponent] : order.primes) {
    candidates.short_orders.emplace_back(order.value() / prime);
  }
  return candidates;
}

/// The exact merits, unless one is below `floor`.
std::optional<RatedMultiplier> rate(const BigInt& a, const BigInt& m, double floor,
                                    const MultiplierSearch& search) {
  RatedMultiplier rated{a, 1, {}};
  DualLattice dual{m};
  BigInt power = 1;
  dual.add_coordinate({power});
  for (std::size_t t = 2; t <= search.dimensions; ++t) {
    power = power * a % m;
    dual.add_coordinate({power});
    const double log2_nu = log2_of(squared_norm(dual.shortest_vector())) / 2;
    rated.merits.push_back(std::exp2(log2_nu - log2_ideal_length(t, dual.log2_density())));
    rated.merit = std::min(rated.merit, rated.merits.back());
    if (rated.merit < floor || search.stop.requested()) return std::nullopt;
  }
  return rated;
}

/// The best so far, shared between threads.
class Leaders {
 public:
  explicit Leaders(std::size_t room) : room_{room} {}

  /// No multiplier with a lower merit can enter.
  [[nodiscard]] double floor() const { return floor_.load(std::memory_order_relaxed); }
  [[nodiscard]] std::vector<RatedMultiplier> take() { return std::move(list_); }

  void offer(RatedMultiplier rated) {
    const std::lock_guard lock{mutex_};
    const auto place = std::ranges::lower_bound(list_, rated, [](const auto& x, const auto& y) {
      return x.merit != y.merit ? x.merit > y.merit : x.multiplier < y.multiplier;
    });
    if (place != list_.end() && place->multiplier == rated.multiplier) return;
    list_.insert(place, std::move(rated));
    if (list_.size() > room_) list_.pop_back();
    if (list_.size() == room_) floor_ = list_.back().merit;
  }

 private:
  std::size_t room_;
  std::mutex mutex_;
  std::vector<RatedMultiplier> list_;
  std::atomic<double> floor_ = 0;
};

/// Sets `value` to a number below `count` that depends only on the seed and the index.
void draw(std::uint64_t seed, std::uint64_t index, const BigInt& count, BigInt& value) {
  std::uint64_t counter = mix64(mix64(seed) + index * kGoldenGamma);
  value = 0;
  for (std::size_t bits = 0; bits < bit_length(count) + 32; bits += 64) {
    value <<= 64;
    value += mix64(counter += kGoldenGamma);
  }
  value %= count;
}

UInt128 low_words(const BigInt& value) {
  return UInt128{mpz_getlimbn(value.get_mpz_t(), 1)} << 64 | mpz_getlimbn(value.get_mpz_t(), 0);
}

}  // namespace

MultiplierRanking search_multipliers(const MultiplierSearch& search) {
  if (search.modulus < 3 || search.modulus > power_of_two(kMaxSearchModulusBits)) {
    refuse("the modulus is out of range; give one from 3 to 2^{}", kMaxSearchModulusBits);
  }
  if (search.dimensions < 2 || search.dimensions > kMaxSpectralDimension || search.top == 0) {
    refuse("a search needs 2 to {} dimensions, and room for a result", kMaxSpectralDimension);
  }
  const Candidates candidates = candidates_of(search);
  const BigInt& m = candidates.lattice_modulus;
  const BigInt count = candidates.count();
  const bool whole = count <= search.candidates;
  const std::uint64_t total = whole ? count.get_ui() : search.candidates;
  std::optional<MultiplierScreen> screen;
  if (MultiplierScreen::handles(m)) screen.emplace(m, search.dimensions);

  Leaders leaders{search.top};
  const auto consider = [&](std::uint64_t index, BigInt& a, BigInt& reduced) {
    a = index;
    if (!whole) draw(search.seed, index, count, a);
    a *= candidates.stride;
    a += candidates.first;
    reduced = a % m;
    if (screen && reduced > 1 && screen->rejects(low_words(reduced), leaders.floor())) return;
    if (!candidates.has_full_period(a)) return;
    if (auto rated = rate(a, m, leaders.floor(), search)) leaders.offer(std::move(*rated));
  };
  constexpr std::size_t kGrain = 256;
  std::atomic<std::uint64_t> examined = 0;
  tbb::task_group_context context;
  tbb::parallel_for(
      tbb::blocked_range<std::uint64_t>{0, total, kGrain},
      [&](const auto& range) {
        BigInt a;
        BigInt reduced;
        for (auto i = range.begin(); i < range.end(); ++i) consider(i, a, reduced);
        if (search.stop.requested()) {
          context.cancel_group_execution();
        } else {
          examined += range.size();
        }
      },
      tbb::simple_partitioner{}, context);
  return {candidates.kind, m, examined, whole && examined == total, leaders.take()};
}

}  // namespace rngscope
