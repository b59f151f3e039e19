// Times match() with an objective in a warm process, as the peers are timed.
//
//   bench_assignment FILE pinmatch|lemon     prints the least cost of a perfect matching, and the least of
//   some times
//
// The file has 64-bit integers: whether the graph is bipartite, its pairs, and then u, v and the cost of each
// edge.
#include <algorithm>
#include <chrono>
#include <fstream>
#include <functional>
#include <iostream>
#include <string>
#include <vector>

#include "pinmatch/solve.hpp"

#ifdef PINMATCH_LEMON
#include <lemon/matching.h>
#include <lemon/smart_graph.h>
#endif

namespace {

void time_solver(const std::function<std::int64_t()>& solve) {
  using Clock = std::chrono::steady_clock;
  std::chrono::duration<double> least = std::chrono::hours(1);
  std::int64_t cost = 0;
  const auto end = Clock::now() + std::chrono::milliseconds(500);
  for (int run = 0; run == 0 || (run < 20 && Clock::now() < end); ++run) {
    const auto start = Clock::now();
    cost = solve();
    least = std::min<std::chrono::duration<double>>(least, Clock::now() - start);
  }
  std::cout << cost << ' ' << least.count() << '\n';
}

#ifdef PINMATCH_LEMON
void time_lemon(const pinmatch::Multigraph& graph) {
  using Gains = lemon::SmartGraph::EdgeMap<std::int64_t>;
  lemon::SmartGraph own;
  Gains gains(own);
  for (std::int64_t vertex = 0; vertex < graph.vertices(); ++vertex) own.addNode();
  for (const auto& [u, v, cost] : graph.edges())
    gains[own.addEdge(lemon::SmartGraph::nodeFromId(u), lemon::SmartGraph::nodeFromId(v))] = -cost;
  time_solver([&] {
    lemon::MaxWeightedPerfectMatching<lemon::SmartGraph, Gains> matching(own, gains);
    matching.run();
    return -matching.matchingWeight();
  });
}
#endif

}  // namespace

int main(int count, char** arguments) {  // NOLINT(bugprone-exception-escape)
  if (count != 3) return 2;
  std::ifstream file(arguments[1], std::ios::binary | std::ios::ate);
  std::vector<std::int64_t> numbers(static_cast<std::size_t>(file.tellg()) / sizeof(std::int64_t));
  file.seekg(0).read(reinterpret_cast<char*>(numbers.data()),
                     static_cast<std::streamsize>(numbers.size() * sizeof(std::int64_t)));
  const std::int64_t pairs = numbers.at(1);
  auto graph = numbers[0] != 0 ? pinmatch::Multigraph::bipartite(pairs, pairs)
                               : pinmatch::Multigraph::general(2 * pairs);
  for (std::size_t place = 2; place + 2 < numbers.size(); place += 3)
    graph.add_edge(numbers[place], numbers[place + 1], numbers[place + 2]);
  if (std::string(arguments[2]) == "lemon") {
#ifdef PINMATCH_LEMON
    time_lemon(graph);
#endif
    return 0;
  }
  pinmatch::Goal goal;
  goal.objective = pinmatch::Goal::Objective::minimize;
  pinmatch::Options options;
  options.threads = 1;
  time_solver([&] { return static_cast<std::int64_t>(match(graph, goal, options).cost.value()); });
}
