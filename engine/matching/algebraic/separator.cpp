#include "engine/matching/algebraic/separator.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "engine/matching/algebraic/layout.hpp"

namespace pinmatch::engine {

// Cut c lies before rank c. A pair is in its separator if c is in (lowest, highest].
std::vector<Vertex> find_separator(const Model& model, Run& run) {
  const std::vector<Vertex> order = banded_order(model, run);
  std::vector<std::size_t> rank(model.vertices);
  for (std::size_t i = 0; i < order.size(); ++i) rank[order[i]] = rank[model.mate[order[i]]] = i;
  std::vector<std::size_t> lowest(order.size());
  std::iota(lowest.begin(), lowest.end(), 0U);
  std::vector<std::size_t> highest = lowest;
  for (const Edge& edge : model.edges) {
    // Each edge across the cut needs one of its ends: its row, or in a general graph the earlier one.
    const std::size_t own = model.bipartite ? rank[edge.u] : std::min(rank[edge.u], rank[edge.v]);
    lowest[own] = std::min({lowest[own], rank[edge.u], rank[edge.v]});
    highest[own] = std::max({highest[own], rank[edge.u], rank[edge.v]});
  }
  std::vector<std::int64_t> sizes(order.size() + 1);
  for (std::size_t i = 0; i < order.size(); ++i) {
    ++sizes[lowest[i] + 1];
    --sizes[highest[i] + 1];
  }
  std::partial_sum(sizes.begin(), sizes.end(), sizes.begin());
  const std::size_t middle = order.size() / 2;
  std::size_t cut = middle;
  for (std::size_t distance = 1; distance <= order.size() / 10; ++distance) {
    for (const std::size_t other : {middle - distance, middle + distance})
      cut = sizes[other] < sizes[cut] ? other : cut;
  }
  std::vector<Vertex> separator;
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (lowest[i] < cut && cut <= highest[i]) separator.push_back(order[i]);
  }
  return separator;
}

std::vector<Vertex> after_neighbours(std::span<const Vertex> pairs, const Model& model,
                                     const Adjacency& adjacency) {
  std::vector<Vertex> all;
  const auto add_neighbours = [&](Vertex row) {
    for (const auto link : adjacency[row]) all.push_back(std::min(link.to, model.mate[link.to]));
  };
  for (const Vertex pair : pairs) {
    add_neighbours(pair);
    if (!model.bipartite) add_neighbours(model.mate[pair]);
  }
  std::vector<Vertex> own(pairs.begin(), pairs.end());
  std::ranges::sort(own);
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  std::erase_if(all, [&](Vertex pair) { return std::ranges::binary_search(own, pair); });
  all.insert(all.end(), pairs.begin(), pairs.end());
  return all;
}

}  // namespace pinmatch::engine
