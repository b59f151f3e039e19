// A random walk on perfect matchings and on those that leave two vertices, the holes, unmatched. It is the
// chain of Broder, and of Jerrum and Sinclair, with a bias towards the goal.
//
// In a move, one hole takes one of its edges, and so evicts the edge at the other end, whose far vertex
// becomes the hole. If the edge leads to the other hole, the matching closes: it is perfect, and the next
// move first drops a random edge. An edge is chosen with probability in proportion to 2^-energy, where the
// energy measures how far from the goal the move would leave the matching (the heat-bath rule). A move
// looks at a bounded number of edges, and nothing bounds the number of moves.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/matching/primal/walk_graph.hpp"
#include "engine/runtime/first_success.hpp"
#include "engine/runtime/random.hpp"

namespace pinmatch::engine {

// The terms of the energy, in bits.
struct WalkStyle {
  float per_count = 0;   // times d^2, for each count that is off by d
  float per_gap = 0;     // times the distance of the total cost from 0
  float tilt = 0;        // times the total cost. This is the inverse temperature, and the walk adapts it.
  float reluctance = 0;  // for undoing the last move
  std::size_t longest_excursion = 0;  // unless 0: after so many moves without closing, they are undone
};

// A usual style for the graph, and others around that one. Which suits a graph best is not known in advance.
WalkStyle usual_style(const WalkGraph& graph);
WalkStyle random_style(const WalkGraph& graph, Random& random);

class HoleWalk {
 public:
  using Link = WalkGraph::Link;

  // The excess is each row's sum less its target. The same arguments give the same walk.
  HoleWalk(const WalkGraph& graph, const WalkStyle& style, WalkGraph::Mates mates,
           const std::vector<Wide>& excess, std::uint64_t seed);

  const WalkGraph& graph() const { return *graph_; }
  const WalkStyle& style() const { return style_; }

  // Moves until the matching closes, and then returns true, or until the attempt has to end.
  bool close(Attempt& attempt);

  // Whether it has been within one edge of the goal. Then the goal is likely to be within reach.
  bool has_come_near() const { return has_come_near_; }

  // These are for a closed matching.
  bool meets_goal() const { return weight_excess_ == 0 && squares_ == 0; }
  Wide weight_excess() const { return weight_excess_; }
  const WalkGraph::Mates& mates() const { return mates_; }
  double cost() const { return cost_; }

  // Steers a walk for a weight to a target that is so much higher.
  void raise_target(Wide rise);

 private:
  struct Hole {
    Vertex vertex;
    EdgeIndex lost;  // the edge whose eviction made it one
  };

  struct Move {
    Link evicted;  // as seen from the vertex that was taken
    Vertex taken;
  };

  void count(const Link& link, int sign);
  void pair_up(Vertex vertex, Link link);
  const Link& choose(const Hole& hole, Vertex other, Attempt& attempt);
  void settle();
  void undo_excursion(Vertex opened, const Link& dropped);
  void adapt_prices();

  const WalkGraph* graph_;
  WalkStyle style_;
  WalkGraph::Mates mates_;
  Random random_;
  std::size_t window_;
  std::array<Hole, 2> holes_{};
  Vertex next_opened_ = 0;
  std::vector<Move> excursion_;
  std::size_t moves_until_adapting_ = 0;
  bool has_come_near_ = false;
  float tilt_;
  float bias_ = 0;  // what closing is likely to add to the cost

  Wide weight_excess_ = 0;
  double cost_ = 0;
  std::vector<std::int32_t> count_excess_;
  std::int64_t squares_ = 0;
  std::vector<float> fatigue_;   // by vertex, with a tilt: the energy of a hole there
  std::vector<float> pressure_;  // by colour: its excess, and its price in the same unit
};

}  // namespace pinmatch::engine
