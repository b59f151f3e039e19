// Disjoint alternating cycles of a perfect matching. Flipping any of them gives another perfect matching.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/matching/primal/walk_graph.hpp"
#include "engine/runtime/first_success.hpp"
#include "engine/runtime/random.hpp"

namespace pinmatch::engine {

struct Cycles {
  // For each cycle, pairs of mates. The second of each pair has an edge to the first of the next.
  std::vector<Vertex> vertices;
  std::vector<std::size_t> first{0};  // where each begins, and where the last ends
  std::vector<Wide> gains;            // in weight, by flipping

  std::size_t size() const { return gains.size(); }
  std::span<const Vertex> vertices_of(std::size_t begin, std::size_t end) const {
    return std::span(vertices).subspan(first[begin], first[end] - first[begin]);
  }
};

// Those in which two perfect matchings differ, with the gains of going from the first to the second.
Cycles cycles_between(const Model& model, const WalkGraph::Mates& mates, const WalkGraph::Mates& others);

// Finds up to so many, in linear time. It follows an alternating path by edges of about the cost of those
// that they would evict, and cuts off a cycle whenever the path can meet itself by an edge within `tolerance`
// of that.
Cycles find_cycles(const WalkGraph& graph, const WalkGraph::Mates& mates, std::size_t most, float tolerance,
                   Random& random, Attempt& attempt);

}  // namespace pinmatch::engine
