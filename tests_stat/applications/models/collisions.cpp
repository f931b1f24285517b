#include <algorithm>

#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

/// The law of keys minus occupied cells, when there are m keys with probability key_masses[m].
std::vector<double> collision_masses(std::size_t cells, std::span<const double> key_masses) {
  std::vector<double> mixed(key_masses.size());
  std::vector<double> given{1};
  for (std::size_t keys = 0; keys < key_masses.size(); ++keys) {
    for (std::size_t c = 0; c < given.size(); ++c) mixed[c] += key_masses[keys] * given[c];
    given.push_back(0);
    for (std::size_t c = keys + 1; c-- > 0;) {
      if (given[c] < 1e-200) given[c] = 0;
      const double collides = given[c] * static_cast<double>(keys - c) / static_cast<double>(cells);
      given[c + 1] += collides;
      given[c] -= collides;
    }
  }
  return mixed;
}

Model make(const Spec& spec) {
  const std::size_t cells = spec.integer_or("cells", 10'000, 16, 1 << 20);
  const std::size_t mean_keys = spec.integer_or("keys", 400, 4, 10'000);
  const bool fixed = spec.choice<bool>("arrivals", {{"fixed", true}, {"poisson", false}});
  std::vector<double> key_masses(mean_keys + 1);
  key_masses.back() = 1;
  if (!fixed) key_masses = poisson_masses(static_cast<double>(mean_keys));
  std::vector<double> key_cdf = key_masses;
  for (std::size_t m = 1; m < key_cdf.size(); ++m) key_cdf[m] += key_cdf[m - 1];
  key_cdf.pop_back();

  // A cell is occupied if it bears the number of this replication, so none needs clearing.
  auto simulate = [=, stamps = std::vector<std::uint64_t>(cells), stamp = std::uint64_t{0}](
                      Uniforms& u, std::span<double> out) mutable {
    const std::size_t keys =
        fixed ? mean_keys : std::ranges::lower_bound(key_cdf, u()) - key_cdf.begin();
    ++stamp;
    int count = 0;
    for (std::size_t key = 0; key < keys; ++key) {
      const auto cell = static_cast<std::size_t>(u() * static_cast<double>(cells));
      count += stamps[cell] == stamp ? 1 : 0;
      stamps[cell] = stamp;
    }
    out[0] = count;
  };
  return {.quantities = {Quantity::count("collisions", collision_masses(cells, key_masses))},
          .reference = "the exact occupancy law",
          .uniforms = key_cdf.size() + (fixed ? 0 : 1),
          .simulate = std::move(simulate)};
}

}  // namespace

ModelFamily collisions() {
  return {{"collisions",
           "Collisions in a hash table",
           {{"cells", "From 16 to 2^20 (default 10000)"},
            {"keys", "From 4 to 10000 (default 400)"},
            {"arrivals", "fixed (default), or poisson for a Poisson number of keys"}}},
          {{"collisions", 32}, {"collisions:arrivals=poisson", 32}},
          make};
}

}  // namespace rngscope::models
