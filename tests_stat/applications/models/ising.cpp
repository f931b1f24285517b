#include <array>
#include <cstdint>
#include <numbers>

#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

/// Wolff updates in a replication: some 200 times the correlation time of the energy.
constexpr int kBatch = 512;

/// ln Z on a side x side torus, by Kaufman's formula.
long double log_partition(int side, long double coupling) {
  const long double sinh2k = std::sinh(2 * coupling);
  std::array<long double, 4> products{1, 1, 1, 1};
  for (int k = 0; k < 2 * side; ++k) {
    const long double gamma =
        k == 0 ? 2 * coupling + std::log(std::tanh(coupling))
               : std::acosh(sinh2k + 1 / sinh2k -
                            std::cos(k * std::numbers::pi_v<long double> / side));
    products[k % 2] *= 2 * std::cosh(side * gamma / 2);
    products[2 + k % 2] *= 2 * std::sinh(side * gamma / 2);
  }
  return side * side * std::log(2 * sinh2k) / 2 +
         std::log((products[0] + products[1] + products[2] + products[3]) / 2);
}

/// The energy and specific heat per spin, from five-point derivatives of ln Z, to about 1e-10.
std::pair<double, double> exact_thermodynamics(int side, double coupling) {
  const long double h = 1e-3L / side;
  const auto f = [&](int steps) {
    return log_partition(side, coupling + steps * h) / (side * side);
  };
  const long double first = (8 * (f(1) - f(-1)) - (f(2) - f(-2))) / (12 * h);
  const long double second = (16 * (f(1) + f(-1)) - (f(2) + f(-2)) - 30 * f(0)) / (12 * h * h);
  return {-first, coupling * coupling * second};
}

/// One Markov chain, which goes on from each replication to the next.
class WolffChain {
 public:
  WolffChain(int side, double coupling, double exact_energy)
      : side_{side},
        coupling_{coupling},
        join_{-std::expm1(-2 * coupling)},
        exact_energy_{exact_energy},
        spins_(side * side, 1),
        stack_(spins_.size() + 1) {
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) {
        neighbours_.push_back({y * side + (x + 1) % side, (y + 1) % side * side + x,
                               y * side + (x + side - 1) % side, (y + side - 1) % side * side + x});
      }
    }
  }

  void operator()(Uniforms& u, std::span<double> out) {
    double sum = 0;
    double squares = 0;
    for (int update = 0; update < kBatch; ++update) {
      flip_cluster(u);
      const double deviation = energy() - exact_energy_;
      sum += deviation;
      squares += deviation * deviation;
    }
    // Measured about the exact energy, the fluctuation has no bias from a batch's own mean.
    out[0] = exact_energy_ + sum / kBatch;
    out[1] = coupling_ * coupling_ * side_ * side_ * squares / kBatch;
  }

  void fields(Archive& archive) { archive(spins_); }

 private:
  void flip_cluster(Uniforms& u) {
    const int seed = static_cast<int>(u() * side_ * side_);
    const int old = spins_[seed];
    spins_[seed] = -old;
    stack_[0] = seed;
    for (std::size_t size = 1; size > 0;) {
      for (const int site : neighbours_[stack_[--size]]) {
        if (spins_[site] != old) continue;
        // Without a branch, since whether a bond joins cannot be predicted.
        const int joins = u() < join_ ? 1 : 0;
        spins_[site] = old - 2 * old * joins;
        stack_[size] = site;
        size += joins;
      }
    }
  }

  [[nodiscard]] double energy() const {
    int bonds = 0;
    for (std::size_t site = 0; site < spins_.size(); ++site) {
      bonds += spins_[site] * (spins_[neighbours_[site][0]] + spins_[neighbours_[site][1]]);
    }
    return -bonds / static_cast<double>(spins_.size());
  }

  int side_;
  double coupling_;
  double join_;
  double exact_energy_;
  std::vector<int> spins_;
  std::vector<int> stack_;
  std::vector<std::array<int, 4>> neighbours_;
};

Model make_ising(const Spec& spec) {
  const auto side = static_cast<int>(spec.integer_or("size", 16, 4, 32));
  const double critical = std::log1p(std::numbers::sqrt2) / 2;
  // Further from the critical point, the energy would stay correlated for longer than a batch.
  const double coupling = real_between(spec, "coupling", critical, 0.43, 0.5);
  const auto [energy, heat] = exact_thermodynamics(side, coupling);
  return {.quantities = {{.name = "energy", .truth = energy, .skewness = 0.4},
                         {.name = "specific heat", .truth = heat, .skewness = 0.6}},
          .reference = "Kaufman's partition function of the finite lattice",
          .uniforms = static_cast<std::size_t>(kBatch * (2 * side * side + 1)),
          .warm_up = 1,
          .simulate = WolffChain{side, coupling, energy}};
}

}  // namespace

ModelFamily ising_family() {
  return {{"ising",
           "The Ising model on a square torus, with Wolff cluster updates",
           {{"size", "The side, from 4 to 32 (default 16)"},
            {"coupling", "J / kT, from 0.43 to 0.5 (default critical, 0.4407)"}}},
          {{"ising", 320}},
          make_ising};
}

}  // namespace rngscope::models
