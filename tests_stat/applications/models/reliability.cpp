#include <array>
#include <bit>
#include <cstdint>

#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

struct Network {
  std::vector<std::pair<int, int>> edges;
  int nodes;
  /// For each size, the sets of edges that join the first node to the last, and all nodes.
  std::vector<double> joining_two;
  std::vector<double> joining_all;
};

Network bridge() {
  return {{{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}}, 4, {0, 0, 2, 8, 5, 1}, {0, 0, 0, 8, 5, 1}};
}

Network dodecahedron() {
  Network network{
      .edges = {{0, 1},   {0, 2},   {0, 3},   {1, 4},   {1, 5},   {2, 6},   {2, 7},   {3, 8},
                {3, 9},   {4, 8},   {4, 10},  {5, 6},   {5, 11},  {6, 12},  {7, 9},   {7, 13},
                {8, 14},  {9, 15},  {10, 11}, {10, 16}, {11, 17}, {12, 13}, {12, 17}, {13, 18},
                {14, 15}, {14, 16}, {15, 18}, {16, 19}, {17, 19}, {18, 19}},
      .nodes = 20,
      .joining_two = {0,        0,        0,        0,        0,        6,        162,
                      2094,     17238,    101442,   454071,   1605720,  4597725,  10833306,
                      21217914, 34721924, 47506734, 54147186, 51033218, 39423228, 24853473,
                      12875830, 5531394,  1977348,  585436,   141630,   27345,    4058,
                      435,      30,       1},
      .joining_all = {5184000, 8251200, 6809160, 3823800, 1607700, 525385, 134694, 26835, 4040, 435,
                      30, 1}};
  network.joining_all.insert(network.joining_all.begin(), network.nodes - 1, 0);
  return network;
}

/// Sums over the sets that do not join, so that a rare failure keeps its digits.
double unreliability(const std::vector<double>& joining, double q) {
  const auto edges = static_cast<double>(joining.size() - 1);
  double sets = 1;
  double sum = 0;
  for (std::size_t size = 0; size < joining.size(); ++size) {
    const auto k = static_cast<double>(size);
    sum += (sets - joining[size]) * std::pow(1 - q, k) * std::pow(q, edges - k);
    sets = sets * (edges - k) / (k + 1);
  }
  return sum;
}

Model make_reliability(const Spec& spec) {
  const Network network =
      spec.choice<Network (*)()>("graph", {{"bridge", bridge}, {"dodecahedron", dodecahedron}})();
  const double q = real_between(spec, "q", 0.1, 1e-4, 0.7);
  const auto simulate = [network, q](Uniforms& u, std::span<double> out) {
    std::array<std::uint32_t, 32> neighbours{};
    for (const auto& [a, b] : network.edges) {
      const std::uint32_t works = u() >= q ? 1 : 0;
      neighbours[a] |= works << b;
      neighbours[b] |= works << a;
    }
    std::uint32_t reached = 1;
    for (std::uint32_t visited = 0; visited != reached;) {
      const int node = std::countr_zero(reached & ~visited);
      visited |= 1U << node;
      reached |= neighbours[node];
    }
    out[0] = reached >> (network.nodes - 1) == 0 ? 1 : 0;
    out[1] = reached != (1U << network.nodes) - 1 ? 1 : 0;
  };
  return {.quantities = {Quantity::probability("P[terminals cut]",
                                               unreliability(network.joining_two, q)),
                         Quantity::probability("P[any node cut]",
                                               unreliability(network.joining_all, q))},
          .reference = "reliability polynomial, from exact counts of edge sets",
          .uniforms = network.edges.size(),
          .simulate = simulate};
}

}  // namespace

ModelFamily reliability_family() {
  return {{"reliability",
           "A static network whose edges fail independently",
           {{"graph", "bridge (default) or dodecahedron"},
            {"q", "Probability that an edge fails, from 0.0001 to 0.7 (default 0.1)"}}},
          {{"reliability", 12},
           {"reliability:graph=dodecahedron", 32},
           {"reliability:graph=dodecahedron,q=0.5", 16}},
          make_reliability};
}

}  // namespace rngscope::models
