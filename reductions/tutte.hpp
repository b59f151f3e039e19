// Tutte's reduction of capacities to a perfect matching. A bipartite graph stays bipartite.
//
// A vertex becomes a *clone* for each of its places, of which those beyond its lower end are *optional*. Each
// use of an edge becomes two inner vertices: they are matched to each other if it is not used, and otherwise
// to a clone of either end. An edge that its ends' places limit anyway joins their clones directly. Further
// vertices take up the optional clones that are left over.
//
// The size is about the sum, over the edges, of their uses times their ends' places. Stored certificates are
// about this very graph, so its vertices and their order, which docs/certificates.md gives, never change.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "problems/capacities.hpp"

namespace pinmatch::reductions {

struct Gadget {
  static constexpr std::uint32_t padding = UINT32_MAX;

  Multigraph graph;  // it has the costs as they are rounded
  Goal goal{};       // for a perfect matching
  // By edge: the user's edge of which it is one use and has the values, or else padding, which has none.
  std::vector<std::uint32_t> origins{};
  problems::Wide forced_weight = 0;
};

class GadgetPlan {
 public:
  // It must outlive the plan. This takes time and memory that are linear in the user's graph.
  explicit GadgetPlan(const problems::Remainder& remainder);

  double vertices() const { return (vertices_[0] + vertices_[1]) * (is_mirrored_ ? 2 : 1); }
  double edges() const { return edges_; }
  bool is_within_limits() const {
    return vertices() <= Multigraph::max_vertices && edges() <= Multigraph::max_edges;
  }

  // It must be within the limits.
  Gadget build() const;

 private:
  struct Star {
    std::int64_t required = 0;  // clones
    std::int64_t clones = 0;
    bool has_ports =
        false;  // its upper end cannot bind, so each use of an edge has an optional clone of its own
  };
  class Builder;

  std::size_t side_of(std::size_t vertex) const { return remainder_->limits().is_left(vertex) ? 0 : 1; }
  std::size_t opposite(std::size_t side) const {
    return remainder_->limits().graph().is_bipartite() ? 1 - side : 1;
  }
  bool is_direct(std::size_t edge) const;
  void count_edges();
  void choose_absorber();

  const problems::Remainder* remainder_;
  std::vector<Star> stars_;
  bool is_impossible_ = false;
  bool is_mirrored_ = false;

  // By side. All vertices of a general graph are on the right.
  std::array<double, 2> vertices_{};
  std::array<double, 2> required_{};
  std::array<double, 2> optional_{};
  std::array<double, 2> left_over_{};  // of the optional clones, unless it is mirrored
  double edges_ = 0;
};

}  // namespace pinmatch::reductions
