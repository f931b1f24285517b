#include "rngscope/generators/point_sets/net_points.hpp"

#include <algorithm>
#include <bit>

#include "rngscope/core/digits.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/point_sets/xor_walk.hpp"

namespace rngscope {
namespace {

/// A net's own smaller nets and projections come straight from its matrices.
class NetPoints : public PointSet {
 public:
  using PointSet::PointSet;

  [[nodiscard]] PointSetPtr project(std::span<const std::size_t> coordinates) const override {
    if (info().seeded) return PointSet::project(coordinates);
    return net_points(*projected_info(coordinates).net, size(), info().description);
  }

  [[nodiscard]] PointSetPtr smaller() const override {
    if (info().seeded || size() < 2) return PointSet::smaller();
    const DigitalNet& net = *info().net;
    return net_points(net, integer_power(net.base, net.columns() - 1), info().description);
  }
};

XorWalk walk_of(const DigitalNet& net, std::vector<std::uint64_t> shifts, double origin) {
  const std::size_t s = shifts.size();
  XorWalk walk{std::move(shifts), std::vector<std::uint64_t>((net.columns() + 1) * s), origin};
  for (std::size_t j = 0; j < s; ++j) {
    walk.start[j] |= std::bit_cast<std::uint64_t>(1.0);
    std::uint64_t step = 0;
    for (int c = 0; c < net.columns(); ++c) walk.steps[c * s + j] = step ^= net.matrices[j][c];
  }
  return walk;
}

/// In few dimensions it walks several points at once, to fill the SIMD vectors.
class BinaryNetPoints final : public NetPoints {
 public:
  BinaryNetPoints(PointSetInfo info, XorWalk walk)
      : NetPoints{std::move(info)}, singly_{std::move(walk)}, in_groups_{singly_} {
    constexpr std::size_t kEnoughCoordinates = 64;
    for (; in_groups_.start.size() < kEnoughCoordinates && group_ < size(); group_ *= 2) {
      in_groups_ = in_groups_.doubled();
    }
  }

  void fill(std::uint64_t first, std::span<double> rows) const override {
    const std::size_t s = dimension();
    const std::uint64_t count = rows.size() / s;
    const std::uint64_t head = std::min(count, (group_ - first % group_) % group_);
    const std::uint64_t body = (count - head) / group_ * group_;
    singly_.fill(first, rows.first(head * s));
    in_groups_.fill((first + head) / group_, rows.subspan(head * s, body * s));
    singly_.fill(first + head + body, rows.subspan((head + body) * s));
  }

 private:
  XorWalk singly_;
  XorWalk in_groups_;
  std::uint64_t group_ = 1;
};

/// Raising an index digit by one, or wrapping it to 0, adds its column once.
class PrimeBaseNetPoints final : public NetPoints {
 public:
  using NetPoints::NetPoints;

  void fill(std::uint64_t first, std::span<double> rows) const override {
    for (std::size_t j = 0; j < dimension(); ++j) fill_coordinate(j, first, rows);
  }

 private:
  void fill_coordinate(std::size_t j, std::uint64_t first, std::span<double> rows) const {
    const DigitalNet& net = *info().net;
    const std::uint64_t base = net.base;
    const auto scale = static_cast<double>(integer_power(base, net.digits));
    std::vector<std::vector<unsigned>> columns(net.columns());
    std::vector<std::uint64_t> index(net.columns());
    std::vector<std::uint64_t> digits(net.digits);
    for (int c = 0; c < net.columns(); ++c, first /= base) {
      columns[c] = column_digits(net, net.matrices[j][c]);
      index[c] = first % base;
      for (int r = 0; r < net.digits; ++r) {
        digits[r] = (digits[r] + index[c] * columns[c][r]) % base;
      }
    }
    for (std::size_t at = j; at < rows.size(); at += dimension()) {
      std::uint64_t numerator = 0;
      for (const std::uint64_t digit : digits) numerator = numerator * base + digit;
      rows[at] = std::min(static_cast<double>(numerator) / scale, 1 - 0x1p-53);
      for (int c = 0; c < net.columns(); ++c) {
        for (int r = 0; r < net.digits; ++r) {
          digits[r] += columns[c][r];
          digits[r] -= digits[r] >= base ? base : 0;
        }
        if (++index[c] < base) break;
        index[c] = 0;
      }
    }
  }
};

}  // namespace

std::uint64_t net_capacity(const DigitalNet& net) {
  return integer_power(net.base,
                       std::min(net.columns(), digits_needed(kMaxPoints + 1, net.base) - 1));
}

PointSetPtr net_points(DigitalNet net, std::uint64_t n, std::string description) {
  const int m = digits_needed(n, net.base);
  if (m > net.columns()) {
    refuse("these matrices have {0} columns, so at most {1}^{0} points; lower n from {2}",
           net.columns(), net.base, n);
  }
  for (auto& matrix : net.matrices) matrix.resize(m);
  PointSetInfo info{std::move(description), n, net.matrices.size()};
  if (net.base != 2) {
    info.bases.assign(info.dimension, net.base);
    info.net = std::move(net);
    return std::make_shared<PrimeBaseNetPoints>(std::move(info));
  }
  for (auto& matrix : net.matrices) {
    for (auto& column : matrix) column = column << (64 - net.digits) >> (64 - kPointBits);
  }
  net.digits = kPointBits;
  info.net = net;
  return std::make_shared<BinaryNetPoints>(
      std::move(info), walk_of(net, std::vector<std::uint64_t>(net.matrices.size()), 1));
}

PointSetPtr shifted_binary_net(PointSetInfo info, const DigitalNet& net,
                               std::vector<std::uint64_t> shifts) {
  return std::make_shared<BinaryNetPoints>(std::move(info),
                                           walk_of(net, std::move(shifts), 1 - 0x1p-53));
}

DigitalNet in_gray_order(DigitalNet net) {
  for (auto& matrix : net.matrices) {
    for (std::size_t c = matrix.size(); c > 1; --c) matrix[c - 1] ^= matrix[c - 2];
  }
  return net;
}

std::vector<unsigned> column_digits(const DigitalNet& net, std::uint64_t column) {
  std::vector<unsigned> digits(net.digits);
  for (int r = net.digits - 1; r >= 0; --r, column /= net.base) digits[r] = column % net.base;
  return digits;
}

}  // namespace rngscope
