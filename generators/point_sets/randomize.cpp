#include "rngscope/generators/point_sets/randomize.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include "rngscope/core/digits.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/generators/point_sets/net_points.hpp"

namespace rngscope {
namespace {

constexpr double kBelowOne = 1 - 0x1p-53;

/// Random words addressed by a path of integers, so that none needs to be stored.
class RandomTree {
 public:
  explicit RandomTree(std::uint64_t word) : word_{word} {}

  [[nodiscard]] RandomTree operator[](std::uint64_t branch) const {
    return RandomTree{mix64(word_ + (branch + 1) * kGoldenGamma)};
  }
  [[nodiscard]] std::uint64_t bits(int count) const { return word_ & low_mask(count); }
  [[nodiscard]] std::uint64_t below(std::uint64_t bound) const {
    return static_cast<std::uint64_t>(UInt128{word_} * bound >> 64);
  }
  [[nodiscard]] double uniform() const {
    return (static_cast<double>(bits(kPointBits)) + 0.5) * 0x1p-52;
  }

 private:
  std::uint64_t word_;
};

/// The branches of one coordinate's tree.
enum Use : std::uint64_t { kShift, kMatrix, kPermutation, kTail };

/// The product of a random unit lower triangular matrix and the bits of x.
std::uint64_t scramble_bits(std::uint64_t x, RandomTree matrix) {
  std::uint64_t product = x;
  for (; x != 0; x &= x - 1) {
    const int bit = std::countr_zero(x);
    product ^= matrix[bit].bits(bit);
  }
  return product;
}

/// One word holds the 63 coin tosses of six levels of Owen's tree.
std::uint64_t nest_bits(std::uint64_t x, RandomTree tree) {
  constexpr int kLevels = 6;
  std::uint64_t flips = 0;
  for (int left = kPointBits; left > 0;) {
    const std::uint64_t coins = tree[(x | std::uint64_t{1} << kPointBits) >> left].bits(64);
    for (std::uint64_t node = 1; node < (1U << kLevels) && left > 0;) {
      flips |= (coins >> node & 1) << --left;
      node = 2 * node + (x >> left & 1);
    }
  }
  return x ^ flips;
}

/// Where a Fisher-Yates shuffle of `base` digits takes one, found by undoing its swaps.
std::uint64_t permuted_digit(std::uint64_t digit, unsigned base, RandomTree shuffle) {
  for (std::uint64_t step = digit + 1; step-- > 0;) {
    const std::uint64_t partner = step + shuffle[step].below(base - step);
    if (digit == step) {
      digit = partner;
    } else if (digit == partner) {
      digit = step;
    }
  }
  return digit;
}

std::uint64_t random_unit(unsigned base, RandomTree tree) {
  for (std::uint64_t attempt = 0;; ++attempt) {
    const std::uint64_t unit = tree[attempt].below(base);
    if (std::gcd(unit, base) == 1) return unit;
  }
}

double randomize_binary(double x, Randomization how, RandomTree tree) {
  auto bits = std::min(static_cast<std::uint64_t>(x * 0x1p52), low_mask(kPointBits));
  if (how == Randomization::matrix_scramble) bits = scramble_bits(bits, tree[kMatrix]);
  bits = how == Randomization::nested_scramble ? nest_bits(bits, tree[kPermutation])
                                               : bits ^ tree[kShift].bits(kPointBits);
  return (static_cast<double>(bits) + 0.5) * 0x1p-52;
}

double randomize_digits(double x, unsigned base, Randomization how, RandomTree tree) {
  // With 44 bits of digits, the rounding error of x stays far below the nudge that undoes it.
  constexpr int kDigitBits = 44;
  constexpr double kNudge = 0x1p-6;
  const int count = digits_needed((std::uint64_t{1} << kDigitBits) + 1, base) - 1;
  const std::uint64_t scale = integer_power(base, count);
  auto rest =
      std::min(static_cast<std::uint64_t>(x * static_cast<double>(scale) + kNudge), scale - 1);
  std::array<std::uint64_t, kDigitBits> digits{};
  for (int r = count - 1; r >= 0; --r, rest /= base) digits[r] = rest % base;

  std::uint64_t result = 0;
  RandomTree node = tree[kPermutation];
  for (int r = 0; r < count; ++r) {
    std::uint64_t digit = digits[r];
    if (how == Randomization::nested_scramble) {
      result = result * base + permuted_digit(digit, base, node[base]);
      node = node[digit];
      continue;
    }
    if (how == Randomization::matrix_scramble) {
      const RandomTree row = tree[kMatrix][r];
      digit *= random_unit(base, row[r]);
      for (int c = 0; c < r; ++c) digit += digits[c] * row[c].below(base);
    }
    result = result * base + (digit + tree[kShift][r].below(base)) % base;
  }
  const double tail = (how == Randomization::nested_scramble ? node[base] : tree[kTail]).uniform();
  return std::min((static_cast<double>(result) + tail) / static_cast<double>(scale), kBelowOne);
}

bool is_shift(Randomization how) {
  return how == Randomization::shift || how == Randomization::shift_baker;
}

RandomTree coordinate_tree(std::uint64_t seed, std::size_t j) {
  // The complement keeps these words apart from those of `independent_points` with the same seed.
  return RandomTree{mix64(~seed)}[j];
}

class RandomizedPoints final : public PointSet {
 public:
  RandomizedPoints(PointSetInfo info, PointSetPtr plain, Randomization how, std::uint64_t seed)
      : PointSet{std::move(info)}, plain_{std::move(plain)}, how_{how}, seed_{seed} {}

  void fill(std::uint64_t first, std::span<double> rows) const override {
    plain_->fill(first, rows);
    if (is_shift(how_)) {
      shift(rows);
      return;
    }
    for (std::size_t j = 0; j < dimension(); ++j) {
      const RandomTree tree = coordinate_tree(seed_, j);
      const unsigned base = info().base(j);
      for (std::size_t at = j; at < rows.size(); at += dimension()) {
        rows[at] = base == 2 ? randomize_binary(rows[at], how_, tree)
                             : randomize_digits(rows[at], base, how_, tree);
      }
    }
  }

  [[nodiscard]] PointSetPtr smaller() const override {
    PointSetPtr plain = plain_->smaller();
    return plain ? randomize(std::move(plain), how_, seed_) : nullptr;
  }

 private:
  void shift(std::span<double> rows) const {
    const std::size_t s = dimension();
    std::vector<double> shifts(s);
    for (std::size_t j = 0; j < s; ++j) shifts[j] = coordinate_tree(seed_, j)[kShift].uniform();
    for (std::size_t row = 0; row < rows.size(); row += s) {
      for (std::size_t j = 0; j < s; ++j) {
        const double sum = rows[row + j] + shifts[j];
        rows[row + j] = std::min(sum - (sum >= 1 ? 1.0 : 0.0), kBelowOne);
      }
    }
    if (how_ != Randomization::shift_baker) return;
    for (double& x : rows) x = std::min(2 * std::min(x, 1 - x), kBelowOne);
  }

  PointSetPtr plain_;
  Randomization how_;
  std::uint64_t seed_;
};

/// A linear randomisation of a net in base 2 folds into its matrices, and costs nothing a point.
PointSetPtr fold_into_matrices(PointSetInfo info, Randomization how, std::uint64_t seed) {
  DigitalNet net = *info.net;
  std::vector<std::uint64_t> shifts(info.dimension);
  for (std::size_t j = 0; j < info.dimension; ++j) {
    const RandomTree tree = coordinate_tree(seed, j);
    shifts[j] = tree[kShift].bits(kPointBits);
    if (how != Randomization::matrix_scramble) continue;
    for (auto& column : net.matrices[j]) column = scramble_bits(column, tree[kMatrix]);
  }
  return shifted_binary_net(std::move(info), net, std::move(shifts));
}

}  // namespace

PointSetPtr randomize(PointSetPtr set, Randomization how, std::uint64_t seed) {
  if (how == Randomization::none) return set;
  PointSetInfo info = set->info();
  info.description += ", " + describe(how);
  info.seeded = true;
  if (how != Randomization::shift) info.lattice.reset();
  if (is_shift(how)) info.net.reset();
  if (info.net && info.net->base == 2 && !set->info().seeded &&
      how != Randomization::nested_scramble) {
    return fold_into_matrices(std::move(info), how, seed);
  }
  return std::make_shared<RandomizedPoints>(std::move(info), std::move(set), how, seed);
}

Randomization usual_randomization(const PointSet& set) {
  return set.info().net || !set.info().bases.empty() ? Randomization::matrix_scramble
                                                     : Randomization::shift;
}

std::string describe(Randomization how) {
  switch (how) {
    case Randomization::none:
      break;
    case Randomization::shift:
      return "random shift modulo 1";
    case Randomization::shift_baker:
      return "random shift and baker's transform";
    case Randomization::digital_shift:
      return "digital shift";
    case Randomization::matrix_scramble:
      return "left matrix scramble and digital shift";
    case Randomization::nested_scramble:
      return "nested uniform scramble";
  }
  return "no randomisation";
}

}  // namespace rngscope
