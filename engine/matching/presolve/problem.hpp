// An exact matching question in the form in which it is presolved and solved: a graph and its side
// constraints.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/runtime/outcome.hpp"
#include "engine/runtime/run.hpp"
#include "pinmatch/multigraph.hpp"
#include "problems/wide.hpp"

namespace pinmatch::engine {

using problems::to_double;
using problems::Wide;
using Vertex = std::uint32_t;
using EdgeIndex = std::uint32_t;

inline constexpr Vertex no_vertex = ~Vertex{0};

// An edge of the problem. Presolve renumbers the vertices and drops edges, so it notes where it came from.
struct Edge {
  Vertex u;  // u < v
  Vertex v;
  std::uint32_t original;  // its index in the user's graph
  std::int64_t value;      // the weight, or the index of a constraint
};

// A sum that the matching must hit: its weight, or its count of one colour.
struct SideConstraint {
  Wide target;  // for the edges that are still to be chosen
  Wide asked;   // for the whole matching
  // No perfect matching is further below or above the target. Bounds stay true as the problem shrinks.
  Wide below;
  Wide above;
  std::string colour;  // its name; empty for the weight, and for the colours that the goal does not list
};

struct Problem {
  bool bipartite = false;   // then the first half of the vertices is the left side
  Vertex vertices = 0;      // even
  std::vector<Edge> edges;  // sorted by u, v and value; no two agree in all three
  bool by_colour = false;   // one constraint per colour; otherwise one constraint, for the weight
  std::vector<SideConstraint> constraints;
  std::vector<std::uint32_t> taken;  // the user's edges that are fixed already
  std::vector<Vertex> mate;          // a perfect matching, while the problem is freshly pruned
  bool narrowed = false;             // whether edges were dropped for the sake of the constraints

  std::size_t pairs() const { return vertices / 2; }
};

// The witness is the user's edges.
using Outcome = OutcomeOf<std::vector<std::uint32_t>>;

// Why the answer is certainly "no".
using Refutation = std::optional<std::string>;

// An upper bound on what presolve holds for a graph of this size, apart from matrices.
double problem_bytes(double vertices, double edges);

// For a route that works on a changed copy, or on the blocks.
Reservation reserve_copy(const Problem& problem, Run& run);

// What the numbers of vertices and edges alone rule out. The functions below need graphs that pass.
Refutation refute_by_size(const Multigraph& graph);

SideConstraint weight_constraint(Wide target);

// Without a weight, all edges weigh 0 and so does the target.
Problem weight_problem(const Multigraph& graph, std::optional<Weight> weight, Run& run);

// The counts may sum to no more than the size of a perfect matching.
Problem colour_problem(const Multigraph& graph, const Counts& counts, Run& run);

// Restores the order of the edges and drops repeats, after their values have changed.
void sort_edges(Problem& problem, Run& run);

// Returns whether any edge was marked.
bool erase_edges(Problem& problem, const std::vector<bool>& marked);

// Gives the ends new numbers, in the same order, and drops the edges at a vertex whose number is no_vertex.
void renumber(std::vector<Edge>& edges, std::span<const Vertex> numbers);

// Fixes disjoint edges: removes them and their ends, renumbers, and lowers the targets.
void take(Problem& problem, std::span<const EdgeIndex> chosen);

// The edges of problem.mate, or of other mates.
std::vector<EdgeIndex> edges_of_mates(const Problem& problem);
std::vector<EdgeIndex> edges_of(const Problem& problem, std::span<const Vertex> mate);

// The user's edges of the fixed edges together with these.
std::vector<std::uint32_t> complete_with(const Problem& problem, std::span<const EdgeIndex> matching);
std::vector<std::uint32_t> complete_with_mates(const Problem& problem);

// The sum of each constraint over these edges, less its target.
std::vector<Wide> excess_of(const Problem& problem, std::span<const EdgeIndex> matching);

bool meets_goal(const Problem& problem, std::span<const EdgeIndex> matching);

std::vector<std::int64_t> values_of(const Problem& problem);

// The edges at each vertex, by ascending neighbour.
class Adjacency {
 public:
  struct Link {
    Vertex to;
    EdgeIndex edge;
  };

  Adjacency(const Problem& problem, Run& run);

  std::span<const Link> operator[](Vertex vertex) const {
    return {links_.data() + ranges_[vertex].begin, links_.data() + ranges_[vertex].end};
  }

  // The links lie in one array, with gaps. A table beside it can hold a number for each.
  std::size_t places() const { return links_.size(); }
  std::size_t first_place(Vertex vertex) const { return ranges_[vertex].begin; }

 private:
  struct Range {
    std::uint32_t begin;
    std::uint32_t end;
  };

  std::vector<Range> ranges_;
  std::vector<Link> links_;
};

}  // namespace pinmatch::engine
