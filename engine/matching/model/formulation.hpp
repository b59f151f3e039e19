// How a Goal becomes a Model. Every released form of a question is a Goal, so this is the only way in.
//
//   const Formulation formulation(graph, goal, run);
//   Model all = formulation.whole(run);
//   Model core = formulation.restricted_to(some_edges, run);
//
// It reads the edges from the user's graph, since a dense one is mostly looked at and never copied.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/matching/model/offsets.hpp"
#include "problems/goals.hpp"

namespace pinmatch::engine {

// Whether the goal is Exact Matching, or a perfect matching and nothing else.
bool is_exact_matching(const Goal& goal);

// What the numbers of vertices and edges alone rule out. A Formulation needs a goal that passes.
Refutation refute_by_size(const Multigraph& graph, const Goal& goal);

class Formulation {
 public:
  // The graph and the goal must outlive it. A largest matching is first taken to have as many edges as the
  // vertices allow.
  Formulation(const Multigraph& graph, const Goal& goal, Run& run);

  // Once a largest matching has turned out smaller than that. Earlier models are void.
  void set_largest_size(std::int64_t edges, Run& run);

  const Goal& goal() const { return *goal_; }
  std::optional<std::int64_t> size() const { return size_; }  // nothing means any

  // The user's graph, with the offsets taken from its weights and costs.
  const Multigraph& graph() const { return shifted_ ? *shifted_ : *graph_; }
  const Multigraph& given_graph() const { return *graph_; }
  const Offsets& weight_offsets() const { return weight_offsets_; }
  const Offsets& cost_offsets() const { return cost_offsets_; }

  // A cost of the model as a total of the user's costs.
  Wide given_cost(Wide cost) const;

  // The model without vertices or edges.
  const Model& frame() const { return frame_; }

  // The colours that the goal lists, by row.
  const std::vector<std::int64_t>& colours() const { return colours_; }

  // A loop has u = v.
  Edge edge(std::uint32_t original) const {
    const Multigraph::Edge& given = graph().edges()[original];
    const auto u = static_cast<Vertex>(given.u);
    const auto v = static_cast<Vertex>(graph_->left_vertices() + given.v);
    return {std::min(u, v), std::max(u, v), original,
            colours_.empty() ? 0 : find_row(graph_->colour(original)),
            frame_.weight_row == no_row ? 0 : given.value};
  }

  // For many passes over the graph, this stores each edge's Edge::colour. There are none without colours.
  void prepare_for_scans(Run& run);
  std::span<const std::uint32_t> colour_rows() const { return colour_rows_; }

  // On all edges, for the question whether there is any solution. It has no objective.
  Model whole(Run& run) const;

  // With all the vertices. The edges may come in any order, and more than once.
  Model restricted_to(std::span<const std::uint32_t> originals, Run& run) const;

  // Whether the whole model is exact, or asks for a perfect matching and nothing else.
  bool is_exact_but_for_costs() const {
    return (!optional_.left || !frame_.bipartite) && !optional_.right &&
           (frame_.rows.empty() || frame_.has_exact_rows());
  }

  // No matching's cost is further from 0.
  Wide most_cost() const;

  // Whether there is an objective and a row for the weight, and each edge's cost in the graph is its weight.
  bool costs_its_weight() const { return costs_its_weight_; }

 private:
  void formulate(Run& run);
  std::optional<Offsets> lower_worth_of_edges(Wide least, Wide most, Wide step);
  void measure_values(Run& run);
  void add_colour_rows();
  void add_row(const Range& range, Wide fixed, Wide least, Wide most);
  std::uint32_t find_row(std::int64_t colour) const;

  template <class ValueOf>
  std::optional<std::vector<std::int64_t>> measure(ValueOf value_of, Magnitude& magnitude, Offsets& offsets,
                                                   Run& run);
  template <class Originals>
  Model with_edges(const Originals& originals, Objective objective, Run& run) const;

  const Multigraph* graph_;
  const Goal* goal_;
  std::optional<std::int64_t> size_;
  bool is_exact_ = is_exact_matching(*goal_);
  OptionalSides optional_{};
  Model frame_;
  std::vector<std::int64_t> colours_;
  std::vector<std::uint32_t> colour_rows_;
  bool costs_its_weight_ = false;

  Offsets weight_offsets_;
  Offsets cost_offsets_;
  Wide edge_worth_ = 0;
  std::unique_ptr<Multigraph> shifted_;
  std::vector<Reservation> memory_;
};

// For a caller that needs only the whole model.
inline Model model_of(const Multigraph& graph, const Goal& goal, Run& run) {
  return Formulation(graph, goal, run).whole(run);
}

// Reserves the memory of the graph's whole Model, and begins presolve.
Reservation admit_graph(const Multigraph& graph, Run& run);

}  // namespace pinmatch::engine
