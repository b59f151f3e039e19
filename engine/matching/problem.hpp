// An exact matching question in the form in which the engine shrinks and solves it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/run.hpp"
#include "pinmatch/multigraph.hpp"
#include "reductions/wide.hpp"

namespace pinmatch::engine {

using reductions::Wide;
using Vertex = std::uint32_t;
using ArcIndex = std::uint32_t;

inline constexpr Vertex no_vertex = ~Vertex{0};

// An edge of the problem, as opposed to one of the user's graph.
struct Arc {
  Vertex u;  // u < v
  Vertex v;
  std::uint32_t edge;  // in the user's graph
  std::int64_t value;  // the weight, or the index of a quota
};

// A sum that the matching must hit: its weight, or its count of one colour.
struct Quota {
  Wide target;  // for the arcs that are still to be chosen
  Wide asked;   // for the whole matching
  // No perfect matching is further below or above the target. Bounds stay true as the problem shrinks.
  Wide below;
  Wide above;
  std::string subject;  // "weight", "count of colour 3"
};

struct Problem {
  bool bipartite = false;  // then the first half of the vertices is the left side
  Vertex vertices = 0;     // even
  std::vector<Arc> arcs;   // sorted by u, v and value; no two agree in all three
  bool by_colour = false;  // one quota per colour; otherwise one quota, for the weight
  std::vector<Quota> quotas;
  std::vector<std::uint32_t> taken;  // the user's edges that are fixed already
  std::vector<Vertex> mate;          // a perfect matching, while the problem is freshly pruned
  bool narrowed = false;             // whether arcs were dropped for the sake of the quotas

  std::size_t pairs() const { return vertices / 2; }
};

// Why the answer is certainly "no".
using Refutation = std::optional<std::string>;

// An upper bound on what the engine holds for a graph of this size, apart from matrices.
double problem_bytes(double vertices, double edges);

// For a route that works on a changed copy, or on the blocks.
Run::Reservation reserve_copy(const Problem& problem, Run& run);

// What the numbers of vertices and edges alone rule out. The functions below need graphs that pass.
Refutation refute_by_size(const Multigraph& graph);

Quota weight_quota(Wide target);

// Without a weight, all arcs weigh 0 and so does the target.
Problem weight_problem(const Multigraph& graph, std::optional<Weight> weight, Run& run);

// The counts may sum to no more than the size of a perfect matching.
Problem colour_problem(const Multigraph& graph, const Counts& counts, Run& run);

// Restores the order of the arcs and drops repeats, after their values have changed.
void sort_arcs(Problem& problem, Run& run);

// Returns whether any arc was marked.
bool erase_arcs(Problem& problem, const std::vector<bool>& marked);

// Fixes disjoint arcs: removes them and their ends, renumbers, and lowers the targets.
void take(Problem& problem, std::span<const ArcIndex> chosen);

// The user's edges of the fixed arcs together with those of problem.mate.
std::vector<std::uint32_t> complete_with_mates(const Problem& problem);

// The arcs at each vertex, by ascending neighbour.
class Adjacency {
 public:
  struct Link {
    Vertex to;
    ArcIndex arc;
  };

  Adjacency(const Problem& problem, Run& run);

  std::span<const Link> operator[](Vertex vertex) const {
    return {links_.data() + ranges_[vertex].begin, links_.data() + ranges_[vertex].end};
  }

 private:
  struct Range {
    std::uint32_t begin;
    std::uint32_t end;
  };

  std::vector<Range> ranges_;
  std::vector<Link> links_;
};

}  // namespace pinmatch::engine
