// Slow, obvious answers, and seeded random instances to ask about. Nothing here uses a solver.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <numeric>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "pinmatch/multigraph.hpp"
#include "pinmatch/options.hpp"

namespace pinmatch::test {

using Numbers = std::vector<std::int64_t>;

inline std::int64_t uniform(std::mt19937_64& random, std::int64_t least, std::int64_t most) {
  return least + static_cast<std::int64_t>(random() % static_cast<std::uint64_t>(most - least + 1));
}

// Every ascending list of `size` numbers from 1 to `most`.
inline void for_each_multiset(std::size_t size, std::int64_t most,
                              const std::function<void(const Numbers&)>& visit, Numbers start = {}) {
  if (start.size() == size) return visit(start);
  start.push_back(start.empty() ? 1 : start.back());
  for (; start.back() <= most; ++start.back()) for_each_multiset(size, most, visit, start);
}

// Places each agent in any two free slots, so it does not lean on the disconnection lemma.
inline bool has_schedule(const Numbers& frequencies) {
  const std::size_t slots = 2 * frequencies.size();
  std::set<std::uint32_t> filled{0};
  for (const std::int64_t frequency : Numbers(frequencies.rbegin(), frequencies.rend())) {
    std::set<std::uint32_t> next;
    for (std::size_t first = 0; first < slots; ++first) {
      for (std::size_t second = first + static_cast<std::size_t>(frequency); second < slots; ++second) {
        const std::uint32_t pair = (1U << first) | (1U << second);
        for (const std::uint32_t before : filled) {
          if ((before & pair) == 0) next.insert(before | pair);
        }
      }
    }
    filled = std::move(next);
  }
  return !filled.empty();
}

// RN3DM, by every order of the first partners.
inline bool has_triples(const Numbers& numbers) {
  const std::int64_t n = std::ssize(numbers);
  Numbers partners(numbers.size());
  std::iota(partners.begin(), partners.end(), 1);
  do {
    std::set<std::int64_t> sums;
    for (std::size_t i = 0; i < numbers.size(); ++i) sums.insert(numbers[i] + partners[i]);
    if (std::ssize(sums) == n && *sums.rbegin() - *sums.begin() == n - 1) return true;
  } while (std::next_permutation(partners.begin(), partners.end()));
  return false;
}

inline void for_each_perfect_matching(const Multigraph& graph,
                                      const std::function<void(const Matching&)>& visit) {
  std::vector<bool> covered(static_cast<std::size_t>(graph.vertices()));
  Matching matching;
  const std::function<void()> extend = [&] {
    const auto free =
        static_cast<std::size_t>(std::find(covered.begin(), covered.end(), false) - covered.begin());
    if (free == covered.size()) return visit(matching);
    for (std::size_t index = 0; index < graph.edges().size(); ++index) {
      const auto u = static_cast<std::size_t>(graph.edges()[index].u);
      const auto v = static_cast<std::size_t>(graph.left_vertices() + graph.edges()[index].v);
      if (u == v || std::min(u, v) != free || covered[std::max(u, v)]) continue;
      covered[u] = covered[v] = true;
      matching.push_back(index);
      extend();
      matching.pop_back();
      covered[u] = covered[v] = false;
    }
  };
  extend();
}

inline std::int64_t weight_of(const Multigraph& graph, const Matching& matching) {
  std::int64_t weight = 0;
  for (const std::size_t index : matching) weight += graph.edges()[index].value;
  return weight;
}

inline Numbers all_weights(const Multigraph& graph) {
  std::set<std::int64_t> weights;
  for_each_perfect_matching(graph,
                            [&](const Matching& matching) { weights.insert(weight_of(graph, matching)); });
  return {weights.begin(), weights.end()};
}

using Tally = std::map<std::int64_t, std::int64_t>;

inline Tally tally_of(const Multigraph& graph, const Matching& matching) {
  Tally tally;
  for (const std::size_t index : matching) ++tally[graph.edges()[index].value];
  return tally;
}

// Bipartite or general; now and then empty, odd, lopsided or in several parts; with loops and parallel edges.
inline Multigraph random_multigraph(std::mt19937_64& random, std::int64_t most_pairs, const Numbers& values) {
  const std::int64_t pairs = uniform(random, 0, most_pairs);
  const std::int64_t extra = uniform(random, 0, 14) == 0 ? 1 : 0;
  const bool is_bipartite = random() % 2 == 0;
  const std::int64_t left = is_bipartite ? pairs : 2 * pairs + extra;
  const std::int64_t right = is_bipartite ? pairs + extra : left;
  Multigraph graph = is_bipartite ? Multigraph::bipartite(left, right) : Multigraph::general(left);
  const std::int64_t parts = uniform(random, 0, 2) == 0 ? uniform(random, 2, 3) : 1;
  const auto part_of = [&](std::int64_t vertex) { return (is_bipartite ? vertex : vertex / 2) % parts; };
  for (std::int64_t wanted = uniform(random, pairs, 5 * pairs); std::ssize(graph.edges()) < wanted;) {
    const std::int64_t u = uniform(random, 0, left - 1);
    const std::int64_t v = uniform(random, 0, right - 1);
    if (part_of(u) == part_of(v)) graph.add_edge(u, v, values[random() % values.size()]);
  }
  return graph;
}

// Every pair is an edge with probability `density`, and the first edges form a perfect matching.
inline Multigraph planted_graph(std::mt19937_64& random, bool is_bipartite, std::int64_t pairs,
                                double density, const std::function<std::int64_t()>& value) {
  Multigraph graph = is_bipartite ? Multigraph::bipartite(pairs, pairs) : Multigraph::general(2 * pairs);
  for (std::int64_t u = 0; u < pairs; ++u) graph.add_edge(u, is_bipartite ? u : pairs + u, value());
  const std::int64_t side = is_bipartite ? pairs : 2 * pairs;
  for (std::int64_t u = 0; u < side; ++u) {
    for (std::int64_t v = is_bipartite ? 0 : u + 1; v < side; ++v) {
      if (static_cast<double>(random() % 10000) < 10000 * density) graph.add_edge(u, v, value());
    }
  }
  return graph;
}

inline Multigraph complete_bipartite(std::int64_t n,
                                     const std::function<std::int64_t(std::int64_t, std::int64_t)>& weight) {
  Multigraph graph = Multigraph::bipartite(n, n);
  for (std::int64_t cell = 0; cell < n * n; ++cell)
    graph.add_edge(cell / n, cell % n, weight(cell / n, cell % n));
  return graph;
}

// The first edges form a perfect matching, and the rest join random vertices. `value` is given the two ends,
// with the right side after the left.
inline Multigraph sparse_graph(std::mt19937_64& random, bool is_bipartite, std::int64_t pairs,
                               std::int64_t degree,
                               const std::function<std::int64_t(std::int64_t, std::int64_t)>& value) {
  Multigraph graph = is_bipartite ? Multigraph::bipartite(pairs, pairs) : Multigraph::general(2 * pairs);
  for (std::int64_t edge = 0; edge < pairs * degree; ++edge) {
    const std::int64_t u = edge < pairs ? edge : uniform(random, 0, is_bipartite ? pairs - 1 : 2 * pairs - 1);
    const std::int64_t v =
        edge < pairs ? pairs + edge : uniform(random, is_bipartite ? pairs : 0, 2 * pairs - 1);
    graph.add_edge(u, v - graph.left_vertices(), value(u, v));
  }
  return graph;
}

inline Matching planted_matching(const Multigraph& graph) {
  Matching matching;
  while (std::ssize(matching) < graph.vertices() / 2) matching.push_back(matching.size());
  return matching;
}

inline Options by(Method method) {
  Options options;
  options.method = method;
  return options;
}

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace pinmatch::test
