// The side that has the greater need is called the rows, whichever it is in the graph. A size is one more
// column, which takes what the rows leave of their upper ends.
#include "engine/matching/relax/priced_flow.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algebra/split_mix.hpp"
#include "engine/matching/oracle/flow.hpp"
#include "engine/matching/relax/shortlists.hpp"
#include "problems/graph_access.hpp"

namespace pinmatch::engine {
namespace {

using problems::Ends;

// Tuning. `scripts/bench capacities` shows the effect of these.
constexpr double spare_edges_per_row = 3;
constexpr double spare_edges_per_column = 2;
constexpr double most_share_in_core = 0.6;  // of the edges; beyond it, all are taken
constexpr std::size_t least_rows_per_column_sampled = 8;
constexpr std::size_t rows_per_sample = 4;
constexpr std::size_t least_rows_sampled = 512;
constexpr double bytes_per_core_edge = 200;  // with 128 bits, while the lists grow
constexpr double bytes_per_flow_vertex = 240;

// The sides, and the numbers of the vertices in the flow, where the rows come first.
class Sides {
 public:
  explicit Sides(const FlowProblem& problem)
      : problem_(&problem),
        left_(static_cast<Vertex>(problem.graph->left_vertices())),
        vertices_(static_cast<Vertex>(problem.ranges.size())) {
    std::array<std::pair<Wide, Vertex>, 2> needs{};
    for (Vertex vertex = 0; vertex < vertices_; ++vertex) {
      needs[vertex < left_ ? 0 : 1].first += problem.ranges[vertex].least;
      ++needs[vertex < left_ ? 0 : 1].second;
    }
    is_turned_ = needs[1] > needs[0];
  }

  Vertex rows() const { return is_turned_ ? vertices_ - left_ : left_; }
  Vertex columns() const { return vertices_ - rows(); }
  Vertex vertices() const { return vertices_; }
  Vertex in_graph(Vertex node) const {
    return !is_turned_ ? node : node < rows() ? node + left_ : node - rows();
  }
  Ends range(Vertex node) const { return problem_->ranges[in_graph(node)]; }

  std::pair<Vertex, Vertex> ends_of(const Multigraph::Edge& edge) const {
    const auto u = static_cast<Vertex>(edge.u);
    const auto v = static_cast<Vertex>(edge.v);
    return is_turned_ ? std::pair(v, u + rows()) : std::pair(u, v + left_);
  }

  // Calls `visit` with the index, the row, the column and the graph's cost of each edge.
  template <class Visit>
  void scan(Run& run, Visit visit) const {
    is_turned_ ? scan_as<true>(run, visit) : scan_as<false>(run, visit);
  }

 private:
  template <bool is_turned, class Visit>
  void scan_as(Run& run, Visit visit) const {
    constexpr std::size_t block = 1U << 14U;
    const std::span<const Multigraph::Edge> edges = problem_->graph->edges();
    const detail::CostColumn cost_of = detail::GraphAccess::costs(*problem_->graph);
    const Vertex first_column = rows();
    ProgressPoll poll(run);
    for (std::size_t first = 0; first < edges.size(); first += block, poll.step(block)) {
      const auto end = static_cast<std::uint32_t>(std::min(first + block, edges.size()));
      for (auto index = static_cast<std::uint32_t>(first); index < end; ++index) {
        const auto u = static_cast<Vertex>(edges[index].u);
        const auto v = static_cast<Vertex>(edges[index].v);
        visit(index, is_turned ? v : u, first_column + (is_turned ? u : v), cost_of(index));
      }
    }
  }

  const FlowProblem* problem_;
  Vertex left_;
  Vertex vertices_;
  bool is_turned_;
};

// What a vertex is likely to take: its lower end, or without one its upper end.
double likely_load(Ends range) {
  return static_cast<double>(range.least > 0 || range.most == Ends::unlimited ? range.least : range.most);
}

// The columns' potentials for a sample of the rows, by node; or none. The columns' ranges shrink in
// proportion, and each passes on what rounding has taken from it.
std::vector<double> sampled_potentials(const FlowProblem& problem, const Sides& sides, Run& run) {
  if (problem.per_cost == 0 || !run.switches().shortcuts ||
      sides.rows() < std::max(least_rows_sampled, least_rows_per_column_sampled * sides.columns()))
    return {};
  FlowProblem part{nullptr, {}, {}, problem.per_cost};
  std::vector<std::int32_t> numbers(sides.rows(), -1);
  std::array<double, 2> loads{1e-9, 1e-9};  // of all rows, and of the sample
  for (Vertex row = 0; row < sides.rows(); ++row) {
    loads[0] += likely_load(sides.range(row));
    if (row % rows_per_sample != algebra::mix(row / rows_per_sample) % rows_per_sample) continue;
    loads[1] += likely_load(sides.range(row));
    numbers[row] = static_cast<std::int32_t>(part.ranges.size());
    part.ranges.push_back(sides.range(row));
  }
  const auto rows = static_cast<Vertex>(part.ranges.size());
  const double share = std::min(0.5, loads[1] / loads[0]);
  std::array<double, 2> owed{0, 1};
  const auto shrink = [&](std::int64_t end, double& debt) {
    const double whole = std::floor(debt += share * static_cast<double>(end));
    debt -= whole;
    return static_cast<std::int64_t>(whole);
  };
  for (Vertex column = sides.rows(); column < sides.vertices(); ++column) {
    const auto [least, most] = sides.range(column);
    const std::int64_t lower = shrink(least, owed[0]);
    part.ranges.push_back({lower, most == Ends::unlimited ? most : std::max(lower, shrink(most, owed[1]))});
  }
  if (problem.size) part.size = static_cast<std::int64_t>(0.99 * share * static_cast<double>(*problem.size));

  const std::size_t expected = problem.graph->edges().size() * 5 / (4 * rows_per_sample);
  const Reservation memory(run.memory(), 40 * static_cast<double>(expected), "The graph");
  std::vector<Multigraph::Edge> edges;
  std::vector<std::uint32_t> originals;
  edges.reserve(expected);
  originals.reserve(expected);
  sides.scan(run,
             [&, first = sides.rows()](std::uint32_t index, Vertex row, Vertex column, std::int64_t cost) {
               if (numbers[row] < 0) return;
               edges.push_back({numbers[row], static_cast<std::int32_t>(column - first), cost});
               originals.push_back(index);
             });
  Multigraph graph = Multigraph::bipartite(rows, sides.columns());
  detail::GraphAccess::set_edges(graph, std::move(edges));
  part.graph = &graph;
  part.capacity = [&](std::size_t edge) { return problem.capacity(originals[edge]); };
  const Flow flow = cheapest_flow(part, run);
  if (!flow.is_feasible) return {};
  std::vector<double> potentials(sides.vertices());
  std::ranges::transform(std::span(flow.potentials).subspan(rows), potentials.begin() + sides.rows(),
                         problems::to_double);
  return potentials;
}

// How many edges a vertex of one side is likely to use.
double likely_edges(const FlowProblem& problem, const Sides& sides, bool of_rows) {
  constexpr std::size_t samples = 16;
  const std::size_t edges = problem.graph->edges().size();
  double capacity = 1e-9;
  for (std::size_t place = 0; place < samples && edges > 0; ++place)
    capacity += static_cast<double>(problem.capacity(algebra::mix(place) % edges)) / samples;
  double load = 0;
  for (Vertex node = of_rows ? 0 : sides.rows(); node < (of_rows ? sides.rows() : sides.vertices()); ++node)
    load += of_rows ? likely_load(sides.range(node)) : static_cast<double>(sides.range(node).least);
  const double count = std::max(1U, of_rows ? sides.rows() : sides.columns());
  return std::min(std::ceil(load / count / capacity), static_cast<double>(edges) / count);
}

struct FirstCore {
  std::vector<std::uint32_t> edges{};
  bool has_all_edges = false;
  Wide largest_cost = 1;
};

FirstCore first_core(const FlowProblem& problem, const Sides& sides, std::span<const double> potentials,
                     Run& run) {
  const auto edges = static_cast<double>(problem.graph->edges().size());
  const double spare = run.switches().shortcuts ? spare_edges_per_row : 0;
  const double per_row = likely_edges(problem, sides, true) + spare;
  // The sample has shown which rows a column that needs some will get.
  double per_column = potentials.empty() ? likely_edges(problem, sides, false) : 0;
  if (per_column > 0) per_column += spare_edges_per_column;
  const double listed = per_row * sides.rows() + per_column * sides.columns();
  FirstCore core{.has_all_edges = run.switches().shortcuts && listed >= most_share_in_core * edges};
  const Reservation memory(run.memory(), 24 * std::min(listed, edges) + 16.0 * sides.vertices(), "The graph");
  Shortlists of_rows(sides.rows(), core.has_all_edges ? 0 : static_cast<std::size_t>(per_row));
  Shortlists of_columns(sides.columns(), core.has_all_edges ? 0 : static_cast<std::size_t>(per_column));
  std::vector<double> prices(sides.vertices());
  std::ranges::copy(potentials, prices.begin());
  std::uint64_t bits = 0;
  sides.scan(run, [&, price = prices.data(), row_worst = of_rows.worst().data(),
                   column_worst = of_columns.worst().data(), first = sides.rows(),
                   sign = static_cast<double>(problem.per_cost)](std::uint32_t index, Vertex row,
                                                                 Vertex column, std::int64_t cost) {
    bits |= static_cast<std::uint64_t>(cost ^ (cost >> 63U));
    const double reduced = sign * static_cast<double>(cost) - price[column];
    if (reduced < row_worst[row]) of_rows.offer(row, key_of(reduced, index), index);
    if (reduced < column_worst[column - first])
      of_columns.offer(column - first, key_of(reduced, index), index);
  });
  if (problem.per_cost != 0) core.largest_cost = Wide{bits} + 1;
  core.edges = of_rows.edges();
  for (const std::uint32_t edge : of_columns.edges()) core.edges.push_back(edge);
  return core;
}

template <class Number>
class PricedFlow {
 public:
  PricedFlow(const FlowProblem& problem, const Sides& sides, std::span<const double> guess, Wide penalty,
             Run& run)
      : problem_(&problem),
        sides_(&sides),
        run_(&run),
        ranges_(ranges()),
        flow_(ranges_, sides.rows(), whole_potentials(guess, penalty), static_cast<Number>(penalty), run),
        is_in_core_(problem.graph->edges().size()) {
    for (Vertex row = 0; row < sides.rows() && problem.size; ++row) {
      const Number unused = ranges_[row].most - sides.range(row).least;
      if (unused > 0) flow_.add(row, sides.vertices(), 0, unused);
    }
    first_own_arc_ = flow_.arcs().size();
  }

  Flow solve(FirstCore core) {
    const std::size_t edges = is_in_core_.size();
    make_room(core.has_all_edges ? edges : core.edges.size());
    for (std::uint32_t edge = 0; edge < edges && core.has_all_edges; ++edge) add(edge);
    for (double growth = 1;; growth *= 2) {
      for (const std::uint32_t edge : core.edges) add(edge);
      flow_.solve();
      if (core.has_all_edges) break;
      core.edges = violated_edges(growth);
      if (core.edges.empty()) break;
      make_room(core.edges.size());
    }
    flow_.check();
    return result();
  }

 private:
  using Range = typename MinCostFlow<Number>::Range;

  std::vector<Range> ranges() const {
    constexpr Number no_end = Number{1} << (8 * sizeof(Number) - 4);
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

  std::vector<Number> whole_potentials(std::span<const double> guess, Wide penalty) const {
    std::vector<Number> potentials(ranges_.size());
    const double most = to_double(penalty) / 2;
    std::ranges::transform(guess, potentials.begin(),
                           [&](double each) { return static_cast<Number>(std::clamp(each, -most, most)); });
    return potentials;
  }

  void make_room(std::size_t edges) {
    memory_.emplace_back(run_->memory(),
                         bytes_per_core_edge * sizeof(Number) / sizeof(Wide) * static_cast<double>(edges),
                         "The flow");
    flow_.reserve(edges);
  }

  void add(std::uint32_t edge) {
    if (is_in_core_[edge]) return;
    is_in_core_[edge] = true;
    const std::int64_t capacity = problem_->capacity(edge);
    if (capacity == 0) return;
    const auto [row, column] = sides_->ends_of(problem_->graph->edges()[edge]);
    flow_.add(row, column, problem_->per_cost * Number{problem_->graph->cost(edge)} + problem_->per_pair,
              capacity);
    originals_.push_back(edge);
  }

  // For each vertex, a few of its edges outside the core that have negative reduced costs. A vertex that is
  // short of pairs would be on the lists of all its neighbours, so then only the end with the higher
  // potential counts.
  std::vector<std::uint32_t> violated_edges(double growth) {
    std::vector<Number> potentials(sides_->vertices());
    for (Vertex node = 0; node < potentials.size(); ++node)
      potentials[node] = flow_.potential(node) - (node < sides_->rows() ? problem_->per_pair : 0);
    const bool is_short = !is_feasible();
    const auto edges = static_cast<double>(is_in_core_.size());
    const auto length = [&](double each, Vertex count) {
      return static_cast<std::size_t>(std::ceil(std::min(each * growth, 4 * edges / std::max(1U, count))));
    };
    const std::size_t per_row = length(2, sides_->rows());
    const std::size_t per_column =
        length(2 + (is_short ? likely_edges(*problem_, *sides_, false) : 0), sides_->columns());
    const Reservation memory(
        run_->memory(), 24 * static_cast<double>(per_row * sides_->rows() + per_column * sides_->columns()),
        "The flow");
    Shortlists of_rows(sides_->rows(), per_row);
    Shortlists of_columns(sides_->columns(), per_column);
    sides_->scan(*run_, [&, potential = potentials.data(), sign = Number{problem_->per_cost}](
                            std::uint32_t index, Vertex row, Vertex column, std::int64_t cost) {
      const Number reduced = sign * cost - potential[row] - potential[column];
      if (reduced >= 0 || is_in_core_[index]) [[likely]]
        return;
      if (problem_->capacity(index) == 0) return add(index);
      const bool is_of_row = potential[row] >= potential[column];
      // The key is without the vertex's own potential, beside which a double might lose the cost.
      if (!is_short || is_of_row) of_rows.offer(row, key_of(reduced + potential[row], index), index);
      if (!is_short || !is_of_row)
        of_columns.offer(column - sides_->rows(), key_of(reduced + potential[column], index), index);
    });
    std::vector<std::uint32_t> violated = of_rows.edges();
    for (const std::uint32_t edge : of_columns.edges()) violated.push_back(edge);
    return violated;
  }

  bool is_feasible() const {
    for (Vertex node = 0; node < ranges_.size(); ++node) {
      if (flow_.is_short(node)) return false;
    }
    return true;
  }

  Flow result() const {
    std::vector<std::pair<std::uint32_t, std::int64_t>> used;
    for (std::size_t place = 0; place < originals_.size(); ++place) {
      if (const Number flow = flow_.arcs()[first_own_arc_ + place].flow; flow > 0)
        used.emplace_back(originals_[place], static_cast<std::int64_t>(flow));
    }
    if (!std::ranges::is_sorted(used)) std::ranges::sort(used);
    Flow flow{{}, {}, std::vector<Wide>(sides_->vertices()), is_feasible()};
    for (const auto& [edge, amount] : used) {
      flow.edges.push_back(edge);
      flow.amounts.push_back(amount);
    }
    for (Vertex node = 0; node < sides_->vertices(); ++node)
      flow.potentials[sides_->in_graph(node)] = flow_.potential(node);
    return flow;
  }

  const FlowProblem* problem_;
  const Sides* sides_;
  Run* run_;
  std::vector<Range> ranges_;
  MinCostFlow<Number> flow_;
  std::vector<bool> is_in_core_;
  std::size_t first_own_arc_ = 0;         // after those of the size
  std::vector<std::uint32_t> originals_;  // of the arcs from there on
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
                               static_cast<double>(problem.graph->edges().size()) / 8,
                           "The flow");
  const Sides sides(problem);
  const std::vector<double> guess = sampled_potentials(problem, sides, run);
  FirstCore core = first_core(problem, sides, guess, run);
  const Wide penalty = core.largest_cost * (2 * Wide{std::min(sides.rows(), sides.columns())} + 8);
  constexpr Wide most_narrow = Wide{1} << 56U;
  if (penalty < most_narrow && most_load(problem) < most_narrow)
    return PricedFlow<std::int64_t>(problem, sides, guess, penalty, run).solve(std::move(core));
  return PricedFlow<Wide>(problem, sides, guess, penalty, run).solve(std::move(core));
}

}  // namespace pinmatch::engine
