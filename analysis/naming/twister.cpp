// Each step of a Mersenne Twister ties four words by as many equations as a word has bits. Where
// the input hides some bits, these settle them step by step, without solving for 19937 at once.

#include "rngscope/generators/engines/twister.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "rngscope/analysis/gf2/linear_system.hpp"
#include "rngscope/analysis/naming/recovery.hpp"

namespace rngscope::naming {
namespace {

template <class Form>
class TwisterWords {
 public:
  using Word = typename Form::Word;

  TwisterWords(const View& view, std::size_t count) {
    for (const auto& [value, mask] : std::span{view.words}.first(count)) {
      outputs_.push_back(static_cast<Word>(value >> (64 - Form::kBits)));
      hidden_.push_back(static_cast<Word>(~mask >> (64 - Form::kBits)));
    }
  }

  /// Goes through every step once. False if one cannot hold.
  bool settle() {
    for (std::size_t k = 0; k + Form::kWords < outputs_.size(); ++k) {
      if (!settle_step(k)) return false;
    }
    return true;
  }

  /// Before the first word; empty unless a state's worth of words in a row are known.
  [[nodiscard]] std::vector<std::uint64_t> state() const {
    const auto known = std::ranges::search_n(hidden_, Form::kWords, Word{0});
    if (known.empty()) return {};
    const std::size_t first = known.begin() - hidden_.begin();
    std::vector<Word> x(first + 2 * Form::kWords);
    for (std::size_t i = first; i < first + Form::kWords; ++i)
      x[Form::kWords + i] = Form::untemper(outputs_[i]);
    for (std::size_t k = first + Form::kWords; k-- > 0;) Form::untwist(&x[k]);
    return {x.begin(), x.begin() + Form::kWords};
  }

 private:
  static constexpr std::array<std::size_t, 4> kLags{0, 1, Form::kMiddle, Form::kWords};

  /// The part of output k + lag in the sum that must vanish.
  static Word term(std::size_t lag, Word output) {
    if (lag > 1) return output;
    const Word part = lag == 0 ? ~Form::kLowerMask : Form::kLowerMask;
    return Form::temper(Form::times_matrix(Form::untemper(output) & part));
  }

  bool settle_step(std::size_t k) {
    struct Unknown {
      std::size_t place;
      Word bit;
      Word term;
    };
    std::vector<Unknown> unknowns;
    Word sum = 0;
    for (const std::size_t lag : kLags) {
      sum ^= term(lag, outputs_[k + lag]);
      for (Word rest = hidden_[k + lag]; rest != 0; rest &= rest - 1)
        unknowns.push_back({k + lag, rest & -rest, term(lag, rest & -rest)});
    }
    Gf2System system{unknowns.size()};
    for (int bit = 0; bit < Form::kBits; ++bit) {
      const auto has = [&](std::size_t i) { return (unknowns[i].term >> bit & 1) != 0; };
      if (!system.add(has, (sum >> bit & 1) != 0)) return false;
    }
    for (std::size_t i = 0; i < unknowns.size(); ++i) {
      const auto value = system.value_of(i);
      if (!value) continue;
      hidden_[unknowns[i].place] ^= unknowns[i].bit;
      outputs_[unknowns[i].place] |= *value ? unknowns[i].bit : 0;
    }
    return true;
  }

  std::vector<Word> outputs_;
  std::vector<Word> hidden_;
};

template <class Form>
Candidates recover(std::string_view name, const View& view) {
  constexpr std::size_t kKeptFresh = 8;
  constexpr int kPasses = 4;
  for (const std::size_t most : {Form::kWords, 2 * Form::kWords + 8, 6 * Form::kWords}) {
    const std::size_t count = std::min(most, view.words.size() - kKeptFresh);
    TwisterWords<Form> words{view, count};
    for (int pass = 0; pass < kPasses; ++pass) {
      if (!words.settle()) return {};
      if (auto state = words.state(); !state.empty())
        return {{std::string{name}, "", std::move(state), count}};
    }
  }
  return {};
}

}  // namespace

Candidates recover_twister(std::string_view name, const View& view) {
  return recover<Twister32>(view.pair != nullptr && view.pair->high_bits == kPythonDouble.high_bits
                                ? "python-random"
                                : name,
                            view);
}

Candidates recover_wide_twister(std::string_view name, const View& view) {
  return recover<Twister64>(name, view);
}

}  // namespace rngscope::naming
