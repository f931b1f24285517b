#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/engines/big_parameters.hpp"
#include "rngscope/generators/engines/built_in.hpp"
#include "rngscope/generators/engines/sliding_window.hpp"
#include "rngscope/generators/engines/word_modulus.hpp"

namespace rngscope::engines {
namespace {

constexpr std::size_t kMaxOrder = 2048;
constexpr int kMaxComponents = 4;

StreamPlan plan_for(const MrgAlgebra& mrg) {
  double bits = 0;
  bool even = false;
  for (const auto& [recurrence, state] : mrg.components) {
    const auto k = static_cast<double>(recurrence.order());
    const double modulus_bits = log2_of(recurrence.modulus);
    even = even || is_power_of_two(recurrence.modulus);
    bits += is_power_of_two(recurrence.modulus) ? k + modulus_bits - 2 : k * modulus_bits;
  }
  // Periods m^k - 1 are even, so each further component adds one bit less than it has.
  bits -= static_cast<double>(mrg.components.size() - 1);
  return StreamPlan::for_period(static_cast<unsigned>(std::max(bits, 0.0)), even);
}

/// One recurrence modulo m < 2^64.
class WordRecurrence {
 public:
  explicit WordRecurrence(const MrgComponent& component)
      : modulus_{component.recurrence.modulus.get_ui()}, window_{to_words(component.state)} {
    const auto& coefficients = component.recurrence.coefficients;
    for (std::size_t lag = coefficients.size(); lag > 0; --lag) {
      if (coefficients[lag - 1] == 0) continue;
      terms_.push_back({lag, modulus_.factor(coefficients[lag - 1].get_ui())});
    }
  }

  std::span<const std::uint64_t> take(std::size_t most) {
    const auto block = window_.extend(most);
    const WordModulus m = modulus_;
    for (std::uint64_t& x : block) {
      std::uint64_t sum = 0;
      for (const Term& term : terms_) sum = m.add(sum, m.multiply(term.factor, *(&x - term.lag)));
      x = sum;
    }
    return block;
  }
  [[nodiscard]] std::vector<BigInt> state() const {
    return {window_.state().begin(), window_.state().end()};
  }

 private:
  struct Term {
    std::size_t lag;
    WordModulus::Factor factor;
  };

  static std::vector<std::uint64_t> to_words(const std::vector<BigInt>& values) {
    std::vector<std::uint64_t> words(values.size());
    std::ranges::transform(values, words.begin(), [](const BigInt& x) { return x.get_ui(); });
    return words;
  }

  WordModulus modulus_;
  SlidingWindow<std::uint64_t> window_;
  std::vector<Term> terms_;
};

/// One recurrence modulo any m, which gives the top 64 bits of each value.
class BigRecurrence {
 public:
  explicit BigRecurrence(const MrgComponent& component)
      : recurrence_{component.recurrence},
        leading_{recurrence_.modulus},
        window_{component.state} {}

  std::span<const std::uint64_t> take(std::size_t most) {
    outputs_.clear();
    for (BigInt& x : window_.extend(most)) {
      x = 0;
      for (std::size_t lag = 1; lag <= recurrence_.order(); ++lag) {
        mpz_addmul(x.get_mpz_t(), recurrence_.coefficients[lag - 1].get_mpz_t(),
                   (&x - lag)->get_mpz_t());
      }
      x %= recurrence_.modulus;
      outputs_.push_back(leading_.of(x));
    }
    return outputs_;
  }
  [[nodiscard]] std::vector<BigInt> state() const {
    return {window_.state().begin(), window_.state().end()};
  }

 private:
  ModularRecurrence recurrence_;
  LeadingWord leading_;
  SlidingWindow<BigInt> window_;
  std::vector<std::uint64_t> outputs_;
};

/// x[n] = a[1] x[n-1] + ... + a[k] x[n-k] mod m; several combine as x1 - x2 + x3 - x4 mod m1.
template <class Recurrence>
class Mrg {
 public:
  explicit Mrg(const MrgAlgebra& mrg)
      : start_{std::make_shared<const MrgAlgebra>(mrg)},
        parts_(mrg.components.begin(), mrg.components.end()),
        max_{LeadingWord{mrg.components[0].recurrence.modulus}.max()} {}

  [[nodiscard]] Range range() const { return {0, max_}; }

  template <class Word>
  void fill(std::span<Word> values) {
    fill_from_blocks(values, [&](std::size_t most) { return parts_[0].take(most); });
    for (std::size_t j = 1; j < parts_.size(); ++j) {
      const WordModulus m{max_ + 1};
      const auto sign = m.factor(j % 2 == 1 ? max_ : 1);
      for (std::size_t i = 0; i < values.size();) {
        for (const std::uint64_t x : parts_[j].take(values.size() - i)) {
          values[i] = static_cast<Word>(m.add(values[i], m.multiply(sign, x)));
          ++i;
        }
      }
    }
  }

  [[nodiscard]] ExactAlgebra algebra() const {
    MrgAlgebra mrg = *start_;
    for (std::size_t j = 0; j < parts_.size(); ++j) mrg.components[j].state = parts_[j].state();
    return {mrg};
  }

  [[nodiscard]] StreamPlan stream_plan() const { return plan_for(*start_); }
  [[nodiscard]] std::vector<std::vector<BigInt>> prepare_jump(const BigInt& distance) const {
    std::vector<std::vector<BigInt>> weights;
    weights.reserve(parts_.size());
    for (const auto& part : start_->components) {
      weights.push_back(part.recurrence.weights(distance));
    }
    return weights;
  }
  void jump(const std::vector<std::vector<BigInt>>& weights) {
    for (std::size_t j = 0; j < parts_.size(); ++j) {
      const ModularRecurrence& recurrence = start_->components[j].recurrence;
      parts_[j] = Recurrence{{recurrence, recurrence.jump(parts_[j].state(), weights[j])}};
    }
  }

 private:
  std::shared_ptr<const MrgAlgebra> start_;
  std::vector<Recurrence> parts_;
  std::uint64_t max_;
};

ModularRecurrence read_recurrence(const Spec& spec, const std::string& suffix,
                                  const BigInt& max_modulus) {
  ModularRecurrence recurrence{big_parameter(spec, "m" + suffix, 2, max_modulus),
                               big_parameters(spec, "a" + suffix, kMaxOrder)};
  for (BigInt& a : recurrence.coefficients) a = residue(a, recurrence.modulus);
  if (recurrence.coefficients.back() == 0) {
    refuse("{}: the last coefficient is 0 modulo m{}; end the list at the longest lag in use",
           spec.label("a" + suffix), suffix);
  }
  return recurrence;
}

std::unique_ptr<Generator> seeded_mrg(const std::vector<ModularRecurrence>& recurrences,
                                      Seeding& seeding) {
  std::vector<BigInt> maxima;
  for (const auto& part : recurrences) maxima.insert(maxima.end(), part.order(), part.modulus - 1);
  const auto allows = [&](std::span<const BigInt> state) {
    for (const auto& part : recurrences) {
      if (!any_non_zero(state.first(part.order()))) return false;
      state = state.subspan(part.order());
    }
    return true;
  };
  const auto state = seeding.integers(maxima, {allows, "no recurrence may start from all zeros"});
  MrgAlgebra mrg;
  const BigInt* next = state.data();
  for (const auto& part : recurrences) {
    mrg.components.push_back({part, {next, next + part.order()}});
    next += part.order();
  }
  if (recurrences[0].modulus.fits_ulong_p()) return built_in(Mrg<WordRecurrence>{mrg}, seeding);
  return built_in(Mrg<BigRecurrence>{mrg}, seeding);
}

}  // namespace

std::unique_ptr<Generator> make_mrg(const Spec& spec, Seeding& seeding) {
  return seeded_mrg({read_recurrence(spec, "", power_of_two(kMaxModulusBits))}, seeding);
}

std::unique_ptr<Generator> make_two_term(const Spec& spec, Seeding& seeding) {
  const BigInt m = big_parameter(spec, "m", 2, power_of_two(kMaxModulusBits));
  const BigInt a = spec.has("a") ? big_parameter(spec, "a", 1, m - 1) : 1;
  const BigInt b = spec.has("b") ? big_parameter(spec, "b", 0, m - 1) : 1;
  return seeded_mrg({{m, {b, a}}}, seeding);
}

/// .NET's seeded Random: Knuth's subtractive generator, with the lag 34 where he has 24.
std::unique_ptr<Generator> make_dotnet_random(const Spec& /*spec*/, Seeding& seeding) {
  ModularRecurrence recurrence{power_of_two(31) - 1, std::vector<BigInt>(55)};
  recurrence.coefficients[34 - 1] = recurrence.modulus - 1;
  recurrence.coefficients[55 - 1] = 1;
  return seeded_mrg({recurrence}, seeding);
}

std::unique_ptr<Generator> make_combined_mrg(const Spec& spec, Seeding& seeding) {
  int count = kMaxComponents;
  while (count > 2 && !spec.has(fmt::format("m{}", count)) &&
         !spec.has(fmt::format("a{}", count))) {
    --count;
  }
  std::vector<ModularRecurrence> recurrences;
  BigInt product = 1;
  for (int j = 1; j <= count; ++j) {
    recurrences.push_back(read_recurrence(spec, std::to_string(j), kMaxUInt64));
    if (gcd(product, recurrences.back().modulus) != 1) {
      refuse("{}: m{} shares a factor with an earlier modulus; use distinct primes", spec.name(),
             j);
    }
    product *= recurrences.back().modulus;
  }
  return seeded_mrg(recurrences, seeding);
}

}  // namespace rngscope::engines
