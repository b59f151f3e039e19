// A size is one more column, which takes what the rows leave of their upper ends.
#include "engine/matching/relax/priced_flow.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "engine/matching/oracle/path_flow.hpp"
#include "engine/matching/oracle/simplex_flow.hpp"
#include "engine/matching/relax/flow_core.hpp"
#include "engine/matching/relax/shortlists.hpp"
#include "problems/graph_access.hpp"

namespace pinmatch::engine {
namespace {

using problems::Ends;

// Tuning. Here the two methods take about as long on random graphs.
constexpr double most_squares_per_edge = 16;

constexpr double bytes_per_core_edge = 140;  // with 128 bits, while the lists grow
constexpr double bytes_per_flow_vertex = 500;

template <class Number>
class PricedFlow {
 public:
  PricedFlow(const Sides& sides, FlowCore core, Wide penalty, Run& run)
      : problem_(&sides.problem()),
        sides_(&sides),
        run_(&run),
        poll_(run),
        core_(std::move(core)),
        ranges_(ranges()),
        penalty_(static_cast<Number>(penalty)),
        flow_(empty_flow()),
        is_in_core_(problem_->graph->edges().size()) {
    for (Vertex row = 0; row < sides.rows() && problem_->size; ++row) {
      const Number unused = ranges_[row].most - sides.range(row).least;
      if (unused > 0) flow_->add(row, sides.vertices(), 0, unused);
    }
  }

  Flow solve() {
    if (core_.has_all_edges) {
      make_room(is_in_core_.size());
      for (std::uint32_t edge = 0; edge < is_in_core_.size(); ++edge) add(edge);
    }
    add_all(std::exchange(core_.edges, {}));
    double growth = 1;
    for (bool is_done = false; !is_done;) {
      const Stage stage = flow_->solve();
      is_done = stage == Stage::optimal;
      if (core_.has_all_edges || stage == Stage::near_guess) continue;
      const std::vector<std::uint32_t> violated = violated_edges(growth);
      if (violated.size() > sides_->vertices() / 2 || is_done) growth *= 2;
      add_all(violated);
      is_done = is_done && violated.empty();
    }
    flow_->check();
    return result();
  }

 private:
  using Range = typename MinCostFlow<Number>::Range;
  using Stage = typename MinCostFlow<Number>::Stage;

  std::vector<Range> ranges() const {
    constexpr Number no_end = MinCostFlow<Number>::no_end;
    std::vector<Range> all;
    Number places = 0;
    for (Vertex node = 0; node < sides_->vertices(); ++node) {
      const auto [least, most] = sides_->range(node);
      Range& range = all.emplace_back(Range{least, most == Ends::unlimited ? no_end : most});
      if (!problem_->size || node >= sides_->rows()) continue;
      places += range.least = range.most =
          std::max<Number>(least, std::min<Number>(range.most, *problem_->size));
    }
    // If the rows have too few places, the last column lacks a pair that it cannot get.
    if (problem_->size)
      all.push_back(places >= *problem_->size ? Range{places - *problem_->size, places - *problem_->size}
                                              : Range{places + 1, places + 1});
    return all;
  }

  // At its worst, when most costs tie, the simplex takes time in the square of the columns.
  std::unique_ptr<MinCostFlow<Number>> empty_flow() const {
    typename MinCostFlow<Number>::Vertices vertices{ranges_, sides_->rows(), core_.guess, penalty_};
    vertices.guess.resize(ranges_.size());
    const double columns = sides_->columns();
    const bool has_few_columns =
        columns * columns <= most_squares_per_edge * static_cast<double>(problem_->graph->edges().size());
    if (!run_->switches().simplex.value_or(has_few_columns && problem_->per_cost != 0))
      return std::make_unique<PathFlow<Number>>(vertices, *run_);
    return std::make_unique<SimplexFlow<Number>>(std::move(vertices), static_cast<Number>(core_.reach),
                                                 *run_);
  }

  // The edges of a row that takes no pair stay out of the flow, so its potential has to suit any of them.
  Number potential(Vertex node) const {
    return node < sides_->rows() && ranges_[node].most == 0 ? -2 * penalty_ : flow_->potential(node);
  }

  void make_room(std::size_t edges) {
    memory_.emplace_back(run_->memory(),
                         bytes_per_core_edge * sizeof(Number) / sizeof(Wide) * static_cast<double>(edges),
                         "The flow");
    flow_->reserve(edges);
    if (originals_.empty()) originals_.reserve(edges * 5 / 4);
  }

  void add_all(std::span<const std::uint32_t> edges) {
    make_room(edges.size());
    for (const std::uint32_t edge : edges) add(edge);
  }

  void add(std::uint32_t edge) {
    poll_.step(16);
    if (is_in_core_[edge]) return;
    is_in_core_[edge] = true;
    const std::int64_t capacity = problem_->capacity(edge);
    const auto [row, column] = sides_->ends_of(problem_->graph->edges()[edge]);
    if (capacity == 0 || ranges_[row].most == 0) return;
    const Number cost = problem_->per_cost * Number{problem_->graph->cost(edge)} + problem_->per_pair;
    originals_.emplace_back(edge, flow_->add(row, column, cost, capacity));
  }

  // Calls `visit` with each edge whose reduced cost is negative, and that cost. A row's floor may show that
  // it has none outside the core.
  template <class Visit>
  void find_negative(std::span<const Number> potentials, Visit visit) {
    const Multigraph::Edge* const edges = problem_->graph->edges().data();
    const auto look = [&, cost_of = detail::GraphAccess::costs(*problem_->graph),
                       sign = Number{problem_->per_cost}, of_left = potentials.data() + sides_->first_left(),
                       of_right = potentials.data() + sides_->first_right()](std::size_t first,
                                                                             std::size_t end) {
      poll_.step(end - first);
      for (std::size_t edge = first; edge < end; ++edge) {
        const Number reduced = sign * cost_of(edge) - of_left[edges[edge].u] - of_right[edges[edge].v];
        if (reduced < 0) [[unlikely]]
          visit(static_cast<std::uint32_t>(edge), reduced);
      }
    };
    if (core_.floors.empty()) {
      constexpr std::size_t block = 1U << 14U;
      for (std::size_t first = 0; first < is_in_core_.size(); first += block)
        look(first, std::min(first + block, is_in_core_.size()));
      return;
    }
    Number drift = -MinCostFlow<Number>::no_end;
    for (Vertex column = sides_->rows(); column < sides_->vertices(); ++column)
      drift = std::max(drift, potentials[column] - static_cast<Number>(core_.guess[column]));
    for (const auto [first, end, row] : core_.stretches) {
      if (to_double(potentials[row] + drift) > core_.floors[row]) look(first, end);
    }
  }

  // For each vertex, a few of its edges outside the core that have negative reduced costs. A vertex that is
  // short of pairs would be on the lists of all its neighbours, so then only the end with the higher
  // potential counts.
  std::vector<std::uint32_t> violated_edges(double growth) {
    std::vector<Number> potentials(sides_->vertices());
    for (Vertex node = 0; node < potentials.size(); ++node)
      potentials[node] = potential(node) - (node < sides_->rows() ? problem_->per_pair : 0);
    const bool is_short = flow_->is_short();
    const auto edges = static_cast<double>(is_in_core_.size());
    const auto length = [&](double each, Vertex count) {
      return static_cast<std::size_t>(std::ceil(std::min(each * growth, 4 * edges / std::max(1U, count))));
    };
    const std::size_t per_row = length(2, sides_->rows());
    const std::size_t per_column =
        length(2 + (is_short ? likely_edges(*sides_, false) : 0), sides_->columns());
    const Reservation memory(
        run_->memory(), 24 * static_cast<double>(per_row * sides_->rows() + per_column * sides_->columns()),
        "The flow");
    Shortlists of_rows(sides_->rows(), per_row);
    Shortlists of_columns(sides_->columns(), per_column);
    find_negative(potentials, [&, price = potentials.data()](std::uint32_t index, Number reduced) {
      if (is_in_core_[index]) return;
      const auto [row, column] = sides_->ends_of(problem_->graph->edges()[index]);
      const bool is_of_row = price[row] >= price[column];
      // The key is without the vertex's own potential, beside which a double might lose the cost.
      if (!is_short || is_of_row) of_rows.offer(row, key_of(reduced + price[row], index), index);
      if (!is_short || !is_of_row)
        of_columns.offer(column - sides_->rows(), key_of(reduced + price[column], index), index);
    });
    std::vector<std::uint32_t> violated = of_rows.edges();
    for (const std::uint32_t edge : of_columns.edges()) violated.push_back(edge);
    return violated;
  }

  Flow result() const {
    std::vector<std::pair<std::uint32_t, std::int64_t>> used;
    for (const auto& [edge, arc] : originals_) {
      if (const Number flow = flow_->flow(arc); flow > 0)
        used.emplace_back(edge, static_cast<std::int64_t>(flow));
    }
    if (!std::ranges::is_sorted(used)) std::ranges::sort(used);
    Flow flow{{}, {}, std::vector<Wide>(sides_->vertices()), !flow_->is_short()};
    for (const auto& [edge, amount] : used) {
      flow.edges.push_back(edge);
      flow.amounts.push_back(amount);
    }
    for (Vertex node = 0; node < sides_->vertices(); ++node)
      flow.potentials[sides_->in_graph(node)] = potential(node);
    return flow;
  }

  const FlowProblem* problem_;
  const Sides* sides_;
  Run* run_;
  ProgressPoll poll_;
  FlowCore core_;
  std::vector<Range> ranges_;
  Number penalty_;
  std::unique_ptr<MinCostFlow<Number>> flow_;
  std::vector<bool> is_in_core_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> originals_;  // edges and their arcs
  std::vector<Reservation> memory_;
};

// No load, however far from its range, is above this.
Wide most_load(const FlowProblem& problem) {
  Wide most = problem.size.value_or(0);
  bool are_all_limited = true;
  for (const auto [least, upper] : problem.ranges) {
    are_all_limited = are_all_limited && upper != Ends::unlimited;
    most = std::max<Wide>(most, upper == Ends::unlimited ? least : upper);
  }
  for (std::size_t edge = 0; edge < problem.graph->edges().size() && !are_all_limited && most >= 0; ++edge)
    most = std::max<Wide>(most, problem.capacity(edge));
  return (most + 1) * static_cast<Wide>(problem.graph->edges().size() + problem.ranges.size());
}

}  // namespace

Flow cheapest_flow(const FlowProblem& problem, Run& run) {
  const Reservation memory(run.memory(),
                           bytes_per_flow_vertex * static_cast<double>(problem.ranges.size()) +
                               static_cast<double>(problem.graph->edges().size()) * 2,
                           "The flow");
  const Sides sides(problem);
  FlowCore core = first_core(sides, run);
  const Wide penalty = core.largest_cost * (2 * Wide{std::min(sides.rows(), sides.columns())} + 8);
  constexpr Wide most_narrow = Wide{1} << 56U;
  if (penalty < most_narrow && most_load(problem) < most_narrow)
    return PricedFlow<std::int64_t>(sides, std::move(core), penalty, run).solve();
  return PricedFlow<Wide>(sides, std::move(core), penalty, run).solve();
}

}  // namespace pinmatch::engine
