// The flow of flow.hpp, by the network simplex method, in which the rows are the sources. It starts with each
// row on its cheapest edges at guessed potentials of the columns, which a few sweeps have adjusted to even
// out the loads. To keep what is good in that guess, the potentials are held in a box around it (the boxstep
// method): a column may break its range, at the price of the box's wall. The box follows the potentials and
// widens until no column does so.
//
// With k columns a pivot takes O(k) time. If most costs tie, most pivots do take that long.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/matching/oracle/flow.hpp"
#include "engine/matching/oracle/network_simplex.hpp"

namespace pinmatch::engine {

template <class Number>
class SimplexFlow final : public MinCostFlow<Number> {
 public:
  using typename MinCostFlow<Number>::Stage;
  using typename MinCostFlow<Number>::Vertices;

  // The first box reaches so far from the guess.
  SimplexFlow(Vertices vertices, Number reach, Run& run);

  void reserve(std::size_t more_edges) override;

  // An edge whose vertices keep it within its capacity gets more room, so that it never blocks a pivot.
  std::uint32_t add(Vertex row, Vertex column, Number cost, Number capacity) override {
    const bool can_bind = capacity < std::min(ranges_[row].most, ranges_[column].most);
    return simplex_.add({cost, row, column}, can_bind ? capacity : capacity + 1);
  }

  Stage solve() override;
  void check() const override;
  Number flow(std::uint32_t edge) const override { return simplex_.flow(edge); }
  Number potential(Vertex vertex) const override {
    return vertex < rows_ ? simplex_.potential(vertex) : -simplex_.potential(vertex);
  }
  bool is_short() const override;

 private:
  using MinCostFlow<Number>::no_end;
  using ArcId = typename NetworkSimplex<Number>::ArcId;

  // A vertex's arcs from and to the root.
  struct Ties {
    ArcId slack = no_edge;   // what its load leaves of its upper end
    ArcId lack = no_edge;    // what it lacks of its lower end
    ArcId excess = no_edge;  // what a column has beyond its upper end
  };

  struct Offer {
    double reduced;
    ArcId arc;
  };

  void tie(Vertex vertex);
  void set_box(Vertex column, Number centre);
  void find_offers(std::span<const double> keys, std::span<const Number> loads, std::vector<Offer>& offers);
  void adjust_guess(Vertex column, Number load, double& step, bool is_first);
  void balance_guess(std::span<const double> keys);
  std::vector<Number> fill_rows(std::span<double> keys);
  void hang_on_root(Vertex vertex, Number load);
  void start();
  bool widen_box();
  Number flow_or_0(ArcId arc) const { return arc == no_edge ? 0 : simplex_.flow(arc); }

  std::vector<typename MinCostFlow<Number>::Range> ranges_;
  Vertex rows_;
  Vertex root_;
  std::vector<double> guess_;
  Number penalty_;
  Number reach_;
  Number width_ = 0;  // of the box, once it has started
  ProgressPoll poll_;
  NetworkSimplex<Number> simplex_;
  std::vector<Ties> ties_;
};

extern template class SimplexFlow<std::int64_t>;
extern template class SimplexFlow<Wide>;

}  // namespace pinmatch::engine
