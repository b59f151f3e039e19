// The graph as the walks see it: each edge with its colour and a cost to steer by.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/matching/relax/subproblem.hpp"

namespace pinmatch::engine {

// What a relaxation tells a walk about a goal that lies near the cheapest matching.
struct WalkGuide {
  const DualBound* bound;
  Wide goal;                         // the price of a solution
  std::span<const EdgeIndex> start;  // a perfect matching whose edges are kept
  std::size_t breadth;  // at least so many edges are kept for each pair, those of least reduced cost
};

class WalkGraph {
 public:
  struct Link {
    Vertex to;
    EdgeIndex edge;  // of the model
    float cost;
    std::uint32_t colour;  // 0 without colours
  };

  // A perfect matching, as each vertex's link to its mate.
  using Mates = std::vector<Link>;

  // A solution's costs sum to 0, but for rounding, and a typical choice at a vertex changes them by about 1.
  // With a guide they come from its reduced costs, which do not favour leaving some vertex unmatched. Without
  // one they come from the weights, or are all 0.
  WalkGraph(const Model& model, const Adjacency& adjacency, const std::optional<WalkGuide>& guide, Run& run);

  // The subgraph on these vertices, which are numbered as they are listed. `numbers` is scratch space, with
  // no_vertex for each vertex of the whole.
  WalkGraph(const WalkGraph& whole, std::span<const Vertex> vertices, std::vector<Vertex>& numbers);

  const Model& model() const { return *model_; }
  Vertex vertices() const { return static_cast<Vertex>(first_.size() - 1); }
  std::size_t links() const { return links_.size(); }
  std::span<const Link> operator[](Vertex vertex) const {
    return {links_.data() + first_[vertex], links_.data() + first_[vertex + 1]};
  }

  // In a model with a weight, what one unit of weight adds to the cost.
  double cost_of_weight() const { return cost_of_weight_; }

  // With a guide, the mean reduced cost of a solution's edges.
  std::optional<double> room() const { return room_; }

  Mates mates_of(std::span<const EdgeIndex> matching) const;

 private:
  std::vector<float> reduced_costs(const WalkGuide& guide, Run& run);
  double typical_difference() const;

  const Model* model_;
  std::vector<std::uint32_t> first_{0};
  std::vector<Link> links_;
  double cost_of_weight_ = 1;
  std::optional<double> room_;
};

std::vector<EdgeIndex> edges_of(const WalkGraph::Mates& mates);

}  // namespace pinmatch::engine
