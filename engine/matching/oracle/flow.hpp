// The cheapest b-matching of a bipartite graph, as a minimum-cost flow:
//
//   minimize    the sum of cost(e) x(e), + penalty * (what the vertices' loads lack of their lower ends),
//   subject to  0 <= x(e) <= capacity(e), and no vertex's load, the sum of x over its edges, is above its
//               upper end.
//
// With a penalty that is more than any path costs, a load falls short only if the ranges cannot be met. The
// dual solution is a potential for each vertex, and an edge's reduced cost is its cost less the potentials of
// its ends. Edges may join between one solve and the next.
//
// PathFlow suits any graph. SimplexFlow is faster where the columns are few.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/matching/oracle/graph.hpp"

namespace pinmatch::engine {

// A Number must hold 32 times the penalty, and 4 times the sum of all capacities.
template <class Number>
class MinCostFlow {
 public:
  static constexpr Number no_end = Number{1} << (8 * sizeof(Number) - 4);

  struct Range {
    Number least;
    Number most;  // or no_end
  };

  struct Vertices {
    std::vector<Range> ranges;
    Vertex rows;                // they come first
    std::vector<double> guess;  // of each potential; whole, and 0 for a row
    Number penalty;
  };

  enum class Stage {
    near_guess,  // the potentials are still held back, and other edges would hardly matter yet
    held_back,
    optimal,
  };

  virtual ~MinCostFlow() = default;

  virtual void reserve(std::size_t more_edges) = 0;

  // The capacity and the row's upper end are above 0. Returns the edge's number.
  virtual std::uint32_t add(Vertex row, Vertex column, Number cost, Number capacity) = 0;

  // Goes on from the last flow. It has to be called again until the stage is `optimal`.
  virtual Stage solve() = 0;

  // Throws unless the flow and the potentials are both feasible and complementary, which makes them optimal.
  virtual void check() const = 0;

  virtual Number flow(std::uint32_t edge) const = 0;
  virtual Number potential(Vertex vertex) const = 0;
  virtual bool is_short() const = 0;  // whether a load is below its lower end
};

}  // namespace pinmatch::engine
