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

Model make_collisions(const Spec& spec) {
  constexpr std::size_t kMostCells = 1 << 20;
  const std::size_t dimensions = spec.integer_or("dimensions", 1, 1, 20);
  const auto root = [&](double count) {
    return static_cast<std::size_t>(std::pow(count, 1 / static_cast<double>(dimensions)) + 1e-6);
  };
  const std::size_t side =
      spec.integer_or("cells", std::max<std::size_t>(root(10'000), 2), 2, root(kMostCells));
  std::size_t cells = 1;
  for (std::size_t axis = 0; axis < dimensions; ++axis) cells *= side;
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
      std::size_t cell = 0;
      for (std::size_t axis = 0; axis < dimensions; ++axis) {
        cell = cell * side + static_cast<std::uint32_t>(u() * static_cast<double>(side));
      }
      count += stamps[cell] == stamp ? 1 : 0;
      stamps[cell] = stamp;
    }
    out[0] = count;
  };
  return {.quantities = {Quantity::count("collisions", collision_masses(cells, key_masses))},
          .reference = "the exact occupancy law",
          .uniforms = key_cdf.size() * dimensions + (fixed ? 0 : 1),
          .simulate = std::move(simulate)};
}

}  // namespace

ModelFamily collisions_family() {
  return {{"collisions",
           "Collisions in a hash table, or in the cells of a spatial grid",
           {{"dimensions", "The coordinates of a key, from 1 (default) to 20"},
            {"cells", "On each axis, with at most 2^20 in all (default: about 10000 in all)"},
            {"keys", "From 4 to 10000 (default 400)"},
            {"arrivals", "fixed (default), or poisson for a Poisson number of keys"}}},
          {{"collisions", 16},
           {"collisions:arrivals=poisson", 16},
           {"collisions:dimensions=3", 16},
           {"collisions:dimensions=5", 24}},
          make_collisions};
}

}  // namespace rngscope::models
