#include "engine/matching/relax/flow_core.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algebra/split_mix.hpp"
#include "engine/matching/relax/flow_guess.hpp"
#include "engine/matching/relax/shortlists.hpp"
#include "engine/runtime/progress_poll.hpp"
#include "problems/graph_access.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench capacities` shows the effect of these.
constexpr double spare_edges_per_row = 3;
constexpr double spare_edges_per_column = 2;
constexpr double most_share_in_core = 0.6;  // of the edges; beyond it, all are taken
constexpr std::size_t least_mean_stretch = 16;

// A bound on the `count` least of the values: no fewer are at most as large. It takes no branch on a value.
double bound_on_least(std::span<const double> values, std::size_t count) {
  constexpr std::size_t lanes = 8;
  if (count == 0 || count > lanes || values.size() < 4 * lanes) return HUGE_VAL;
  std::array<double, lanes> least{};
  least.fill(HUGE_VAL);
  for (std::size_t first = 0; first + lanes <= values.size(); first += lanes) {
    for (std::size_t lane = 0; lane < lanes; ++lane)
      least[lane] = std::min(least[lane], values[first + lane]);
  }
  for (std::size_t pass = 0; pass < count; ++pass) {
    for (std::size_t lane = lanes - 1; lane > pass; --lane) {
      const double lower = std::min(least[lane - 1], least[lane]);
      least[lane] = std::max(least[lane - 1], least[lane]);
      least[lane - 1] = lower;
    }
  }
  return least[count - 1];
}

// Most graphs list the edges of a left vertex together. Each such stretch is sifted without a branch, so that
// few of its edges are offered to the lists.
void fill_shortlists(const Sides& sides, Shortlists& of_left, Shortlists& of_right, FlowCore& core,
                     Run& run) {
  constexpr std::uint32_t longest = 512;
  const std::span<const Multigraph::Edge> edges = sides.problem().graph->edges();
  const detail::CostColumn cost_of = detail::GraphAccess::costs(*sides.problem().graph);
  const auto sign = static_cast<double>(sides.problem().per_cost);
  const double* const guess = core.guess.data() + sides.first_right();
  const double* const worst = of_right.worst().data();
  std::array<double, longest> reduced{};
  std::array<std::uint32_t, longest> sifted{};
  std::uint64_t bits = 0;
  ProgressPoll poll(run);
  for (std::uint32_t first = 0, count = 0; first < edges.size(); first += count, poll.step(count)) {
    const std::span<const Multigraph::Edge> next =
        edges.subspan(first, std::min<std::size_t>(longest, edges.size() - first));
    const std::int32_t u = next[0].u;
    const auto left = static_cast<Vertex>(u);
    const double own_guess = core.guess[sides.first_left() + left];
    for (count = 0; count < next.size() && next[count].u == u; ++count) {
      const std::int64_t cost = cost_of(first + count);
      bits |= static_cast<std::uint64_t>(cost ^ (cost >> 63U));
      reduced[count] = sign * static_cast<double>(cost) - own_guess - guess[next[count].v];
    }
    const double bound =
        std::min(of_left.worst()[left], bound_on_least(std::span(reduced).first(count), of_left.length()));
    std::size_t kept = 0;
    for (std::uint32_t place = 0; place < count; ++place) {
      sifted[kept] = place;
      kept += reduced[place] <= std::max(bound, worst[next[place].v]) ? 1U : 0U;
    }
    for (const std::uint32_t place : std::span(sifted).first(kept)) {
      const double key = key_of(reduced[place], first + place);
      of_left.offer(left, key, first + place);
      of_right.offer(static_cast<Vertex>(next[place].v), key, first + place);
    }
    if (!sides.is_turned() && core.stretches.size() * least_mean_stretch < edges.size())
      core.stretches.push_back({first, first + count, left});
  }
  if (sign != 0) core.largest_cost = Wide{bits} + 1;
}

}  // namespace

double likely_edges(const Sides& sides, bool of_rows) {
  constexpr std::size_t samples = 16;
  const std::size_t edges = sides.problem().graph->edges().size();
  double capacity = 1e-9;
  for (std::size_t place = 0; place < samples && edges > 0; ++place)
    capacity += static_cast<double>(sides.problem().capacity(algebra::mix(place) % edges)) / samples;
  double load = 0;
  for (Vertex node = of_rows ? 0 : sides.rows(); node < (of_rows ? sides.rows() : sides.vertices()); ++node)
    load += of_rows ? sides.likely_load(node) : static_cast<double>(sides.range(node).least);
  const double count = std::max(1U, of_rows ? sides.rows() : sides.columns());
  return std::min(std::ceil(load / count / capacity), static_cast<double>(edges) / count);
}

FlowCore first_core(const Sides& sides, Run& run) {
  auto [guess, is_sampled] = guess_potentials(sides, run);
  FlowCore core{std::move(guess)};
  const std::size_t edges = sides.problem().graph->edges().size();
  const double spare = run.switches().shortcuts ? spare_edges_per_row : 0;
  const double per_row = likely_edges(sides, true) + spare;
  // The sample has shown which rows a column that needs some will get.
  double per_column = is_sampled ? 0 : likely_edges(sides, false);
  if (per_column > 0) per_column += spare_edges_per_column;
  const double listed = per_row * sides.rows() + per_column * sides.columns();
  core.has_all_edges = run.switches().shortcuts && listed >= most_share_in_core * static_cast<double>(edges);
  const Reservation memory(run.memory(), 24 * std::min(listed, static_cast<double>(edges)), "The graph");
  Shortlists of_rows(sides.rows(), core.has_all_edges ? 0 : static_cast<std::size_t>(per_row));
  Shortlists of_columns(sides.columns(), core.has_all_edges ? 0 : static_cast<std::size_t>(per_column));
  fill_shortlists(sides, sides.is_turned() ? of_columns : of_rows, sides.is_turned() ? of_rows : of_columns,
                  core, run);
  core.reach = core.has_all_edges ? problems::to_double(core.largest_cost) / 4 : of_rows.typical_spread();
  core.edges = of_rows.edges();
  for (const std::uint32_t edge : of_columns.edges()) core.edges.push_back(edge);

  // Below this, a key is its whole reduced cost and at most a half more.
  constexpr double exact = 0x1p48;
  if (!core.stretches.empty() && core.stretches.back().end == edges &&
      problems::to_double(core.largest_cost) < exact &&
      std::ranges::all_of(core.guess, [](double each) { return std::abs(each) < exact; })) {
    for (const double worst : of_rows.worst()) core.floors.push_back(std::floor(worst));
  }
  return core;
}

}  // namespace pinmatch::engine
