#include "engine/matching/relax/flow_guess.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algebra/split_mix.hpp"
#include "engine/matching/oracle/tie_keys.hpp"
#include "engine/matching/relax/priced_flow.hpp"
#include "engine/runtime/progress_poll.hpp"
#include "problems/graph_access.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench capacities` shows the effect of these.
constexpr std::size_t least_rows_in_sample = 200;
constexpr std::size_t least_rows_in_sample_per_column = 4;
constexpr std::size_t least_rows_per_sampled_row = 3;
constexpr std::size_t most_rows_per_sampled_row = 6;
constexpr double most_spare_places = 0.05;  // as a share of the rows' need, for the columns' minima to count
constexpr double most_misplaced = 0.05;     // as a share of the sample's need, for a guess to pass

// Edges that follow each other in the graph.
using EdgeSpans = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

// Calls `visit` with the index, the row, the column and the graph's cost of each edge.
template <class Visit>
void for_each_in(const EdgeSpans& spans, const Sides& sides, Run& run, Visit visit) {
  const std::span<const Multigraph::Edge> edges = sides.problem().graph->edges();
  const detail::CostColumn cost_of = detail::GraphAccess::costs(*sides.problem().graph);
  ProgressPoll poll(run);
  for (const auto& [first, end] : spans) {
    for (std::uint32_t edge = first; edge < end; ++edge, poll.step(1)) {
      const auto [row, column] = sides.ends_of(edges[edge]);
      visit(edge, row, column, cost_of(edge));
    }
  }
}

// Where nearly every place must be filled, even a column that all rows shun gets some. Its potential is then
// near its least cost (Jonker and Volgenant's column reduction), and the dearest columns keep the spare
// places.
std::vector<double> guess_from_minima(const EdgeSpans& spans, const Sides& sides, Run& run) {
  std::vector<double> guess(sides.vertices());
  double need = 0;
  for (Vertex row = 0; row < sides.rows(); ++row) need += static_cast<double>(sides.range(row).least);
  double spare = -need;
  std::vector<std::pair<double, Vertex>> minima;
  for (Vertex column = sides.rows(); column < sides.vertices(); ++column) {
    spare += static_cast<double>(sides.range(column).most);
    minima.emplace_back(HUGE_VAL, column);
  }
  if (spare < 0 || spare > most_spare_places * need) return guess;
  for_each_in(spans, sides, run,
              [&, sign = sides.problem().per_cost](std::uint32_t, Vertex, Vertex column, std::int64_t cost) {
                double& least = minima[column - sides.rows()].first;
                least = std::min(least, sign * static_cast<double>(cost));
              });
  std::erase_if(minima, [](const auto& minimum) { return minimum.first == HUGE_VAL; });
  std::ranges::sort(minima, std::greater());
  double level = 0;
  for (const auto& [least, column] : minima) {
    if (spare >= 0) level = least;
    spare -= static_cast<double>(sides.range(column).most);
    guess[column] = least - level;
  }
  return guess;
}

class RowSample {
 public:
  // It takes one of each `step` rows.
  RowSample(const Sides& sides, Vertex step, Run& run)
      : sides_(&sides), run_(&run), numbers_(sides.rows(), -1) {
    double need = 1e-9;
    for (Vertex row = 0; row < sides.rows(); ++row) {
      need += sides.likely_load(row);
      if (row % step != algebra::mix(row / step) % step) continue;
      need_ += sides.likely_load(row);
      numbers_[row] = static_cast<std::int32_t>(rows_.size());
      rows_.push_back(row);
    }
    share_ = std::min(0.5, need_ / need);
    find_edges();
  }

  const EdgeSpans& spans() const { return spans_; }

  // Whether the rows' first choices at the guess fit the columns' ranges, but for what chance explains.
  bool bears_out(std::span<const double> guess) const {
    std::vector<std::pair<double, Vertex>> choices(rows_.size(), {HUGE_VAL, 0});
    for_each_in(spans_, *sides_, *run_,
                [&, sign = sides_->problem().per_cost](std::uint32_t edge, Vertex row, Vertex column,
                                                       std::int64_t cost) {
                  const double key = key_of(sign * static_cast<double>(cost) - guess[column], edge);
                  auto& choice = choices[static_cast<std::size_t>(numbers_[row])];
                  if (key < choice.first) choice = {key, column};
                });
    std::vector<double> loads(sides_->vertices());
    for (std::size_t place = 0; place < rows_.size(); ++place)
      loads[choices[place].second] += sides_->likely_load(rows_[place]);
    double misplaced = 0;
    for (Vertex column = sides_->rows(); column < sides_->vertices(); ++column) {
      const auto [least, most] = sides_->range(column);
      const double due =
          std::clamp(loads[column], share_ * static_cast<double>(least), share_ * static_cast<double>(most));
      misplaced += std::max(0.0, std::abs(loads[column] - due) -
                                     1.5 * std::sqrt(due * need_ / static_cast<double>(rows_.size())));
    }
    return misplaced <= most_misplaced * need_;
  }

  // Writes the columns' potentials, unless the sample has no solution.
  bool solve(std::vector<double>& guess) const {
    const FlowProblem& problem = sides_->problem();
    std::size_t count = 0;
    for (const auto& [first, end] : spans_) count += end - first;
    const Reservation memory(run_->memory(), 20 * static_cast<double>(count), "The graph");
    std::vector<Multigraph::Edge> edges;
    std::vector<std::uint32_t> originals;
    edges.reserve(count);
    originals.reserve(count);
    for_each_in(spans_, *sides_, *run_,
                [&](std::uint32_t edge, Vertex row, Vertex column, std::int64_t cost) {
                  edges.push_back({numbers_[row], static_cast<std::int32_t>(column - sides_->rows()), cost});
                  originals.push_back(edge);
                });
    Multigraph graph = Multigraph::bipartite(std::ssize(rows_), sides_->columns());
    detail::GraphAccess::set_edges(graph, std::move(edges));
    FlowProblem part{&graph, ranges(), [&](std::size_t edge) { return problem.capacity(originals[edge]); },
                     problem.per_cost};
    if (problem.size)
      part.size = static_cast<std::int64_t>(0.99 * share_ * static_cast<double>(*problem.size));
    const Flow flow = cheapest_flow(part, *run_);
    if (!flow.is_feasible) return false;
    std::ranges::transform(std::span(flow.potentials).subspan(rows_.size()), guess.begin() + sides_->rows(),
                           problems::to_double);
    return true;
  }

 private:
  // If the graph seems to be sorted by row, a binary search passes over the other rows. It may miss edges,
  // which can only make the guess worse.
  void find_edges() {
    constexpr std::size_t probes = 256;
    constexpr std::size_t first_step = 16;
    const std::span<const Multigraph::Edge> edges = sides_->problem().graph->edges();
    const auto row_of = [&](std::size_t edge) {
      return edge < edges.size() ? sides_->ends_of(edges[edge]).first : no_vertex;
    };
    bool is_sorted = edges.size() > first_step * sides_->rows();
    for (std::size_t probe = 1; probe < probes && is_sorted; ++probe)
      is_sorted = row_of(edges.size() * (probe - 1) / probes) <= row_of(edges.size() * probe / probes);
    ProgressPoll poll(*run_);
    for (std::size_t edge = 0; edge < edges.size(); ++edge) {
      const std::size_t first = edge;
      while (edge < edges.size() && numbers_[row_of(edge)] >= 0) ++edge;
      poll.step(edge - first + 4);
      if (edge > first) spans_.emplace_back(first, edge);
      if (!is_sorted) continue;
      const auto next = std::ranges::lower_bound(rows_, row_of(edge));
      if (next == rows_.end()) return;
      std::size_t step = first_step;
      for (; row_of(edge + step) < *next; step *= 2) edge += step;
      while ((step /= 2) > 0) edge += row_of(edge + step) < *next ? step : 0;
    }
  }

  // The columns' ranges shrink in proportion, and each passes on what rounding has taken from it.
  std::vector<problems::Ends> ranges() const {
    std::vector<problems::Ends> all;
    for (const Vertex row : rows_) all.push_back(sides_->range(row));
    std::array<double, 2> owed{0, 1};
    const auto shrink = [&](std::int64_t end, double& debt) {
      const double whole = std::floor(debt += share_ * static_cast<double>(end));
      debt -= whole;
      return static_cast<std::int64_t>(whole);
    };
    for (Vertex column = sides_->rows(); column < sides_->vertices(); ++column) {
      const auto [least, most] = sides_->range(column);
      const std::int64_t lower = shrink(least, owed[0]);
      all.push_back(
          {lower, most == problems::Ends::unlimited ? most : std::max(lower, shrink(most, owed[1]))});
    }
    return all;
  }

  const Sides* sides_;
  Run* run_;
  std::vector<std::int32_t> numbers_;  // by row: its place in the sample, or -1
  std::vector<Vertex> rows_;
  double need_ = 0;
  double share_ = 0;  // of all rows' need
  EdgeSpans spans_;
};

}  // namespace

Guess guess_potentials(const Sides& sides, Run& run) {
  if (sides.problem().per_cost == 0 || !run.switches().shortcuts)
    return {std::vector<double>(sides.vertices())};
  const std::size_t edges = sides.problem().graph->edges().size();
  const std::size_t step =
      sides.rows() / std::max(least_rows_in_sample, least_rows_in_sample_per_column * sides.columns());
  if (step < least_rows_per_sampled_row) return {guess_from_minima({{0, edges}}, sides, run)};
  const Reservation memory(run.memory(), 4 * static_cast<double>(edges), "The graph");
  const RowSample sample(sides, static_cast<Vertex>(std::min(step, most_rows_per_sampled_row)), run);
  Guess guess{guess_from_minima(sample.spans(), sides, run)};
  guess.is_sampled = sample.bears_out(guess.potentials) || sample.solve(guess.potentials);
  return guess;
}

}  // namespace pinmatch::engine
