#include "engine/matching/optimize/root.hpp"

#include <numeric>
#include <utility>

#include "engine/matching/optimize/coarse.hpp"
#include "engine/matching/optimize/edge_scan.hpp"
#include "engine/matching/optimize/small_table.hpp"
#include "engine/matching/presolve/blossom.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench assignment quotas` shows the effect of these.
constexpr std::size_t first_edges_per_vertex = 5;
constexpr std::size_t later_edges_per_vertex = 3;
constexpr double least_share_matched = 0.8;  // by the cheapest edges, or else they are a poor guide
constexpr std::int64_t least_coarsened = 12;
constexpr std::int64_t most_degree_taken_whole = 24;
constexpr double first_radius = 1.0 / 16;  // of the multipliers, as a part of the largest cost

}  // namespace

void Root::take_cheap_edges(std::span<const Wide> potentials) {
  const Reservation lists(run_->memory(), 600 * static_cast<double>(potentials.size()), "The graph");
  edges_ = cheap_edges(*model_, potentials, run_->switches().shortcuts ? first_edges_per_vertex : 0, *run_);
}

void Root::take_all_edges() {
  edges_.resize(model_->graph().edges().size());
  std::iota(edges_.begin(), edges_.end(), 0U);
  has_all_edges_ = true;
}

void Root::make_core(const Pricing* last) {
  priced_.reset();
  memory_.reset();
  memory_.emplace(run_->memory(),
                  core_bytes(*model_, static_cast<double>(model_->graph().vertices()),
                             static_cast<double>(edges_.size())),
                  "The graph");
  const std::unique_ptr<Core> old = std::exchange(core_, std::make_unique<Core>(*model_, edges_, *run_));
  priced_ = std::make_unique<PricedCore>(*core_, *run_);
  if (last != nullptr) priced_->suggest(*old, *last);
  edges_.clear();
  for (const Edge& edge : core_->graph.edges) edges_.push_back(edge.original);
}

LargestMatching Root::find_matching(std::int64_t wanted) {
  const Multigraph& graph = model_->graph();
  const bool is_plain =
      model_->sign() != 0 && model_->intervals().empty() && wanted == problems::most_edges(graph);
  if (std::optional<TableGuess> guess =
          is_plain && run_->switches().shortcuts ? guess_small_table(*model_, *run_) : std::nullopt) {
    edges_ = std::move(guess->edges);
    make_core(nullptr);
    priced_->suggest(std::move(guess->potentials), std::move(guess->mates));
    return {wanted, {}};
  }
  if (2 * std::ssize(graph.edges()) <= most_degree_taken_whole * graph.vertices() &&
      run_->switches().shortcuts) {
    take_all_edges();
  } else {
    take_cheap_edges(std::vector<Wide>(static_cast<std::size_t>(graph.vertices())));
  }
  make_core(nullptr);
  return wanted == 0 ? LargestMatching{} : grow_until(wanted);
}

LargestMatching Root::grow_until(std::int64_t wanted) {
  BlossomSearch search(priced_->adjacency(), core_->graph.vertices, *run_);
  auto size = static_cast<std::int64_t>(search.find_largest_matching());
  if (size >= wanted || has_all_edges_)
    return {size, size < wanted ? search.barrier() : std::vector<Vertex>()};
  if (model_->graph().is_bipartite() && model_->sign() != 0 && guess_.empty() &&
      static_cast<double>(size) < least_share_matched * static_cast<double>(wanted) &&
      wanted > least_coarsened) {
    guess_ = coarse_potentials(*model_, *run_);
    take_cheap_edges(guess_);
    make_core(nullptr);
    return grow_until(wanted);
  }
  // In a dense graph, the unmatched vertices mostly have edges to each other.
  std::vector<Vertex> mate = search.mate();
  const Multigraph& graph = model_->graph();
  ProgressPoll poll(*run_);
  for (auto index = static_cast<std::uint32_t>(graph.edges().size()); index-- > 0 && size < wanted;
       poll.step()) {
    const auto u = static_cast<Vertex>(graph.edges()[index].u);
    const Vertex v = model_->left() + static_cast<Vertex>(graph.edges()[index].v);
    if (u == v || mate[u] != no_vertex || mate[v] != no_vertex) continue;
    mate[u] = v;
    mate[v] = u;
    edges_.push_back(index);
    ++size;
  }
  if (size < wanted) take_all_edges();
  make_core(nullptr);
  return size < wanted ? grow_until(wanted) : LargestMatching{size, {}};
}

bool Root::add_violated_edges(const Pricing& pricing) {
  steps_ += static_cast<double>(model_->graph().edges().size()) / 2;
  const std::vector<std::uint32_t> violated = violated_edges(*model_, pricing, later_edges_per_vertex, *run_);
  if (violated.empty()) {
    check_duals(*core_, pricing.duals, true);
    return false;
  }
  const std::size_t before = edges_.size();
  steps_ += static_cast<double>(priced_->steps());
  edges_.insert(edges_.end(), violated.begin(), violated.end());
  make_core(&pricing);
  check_duals(*core_, pricing.duals, edges_.size() > before);
  return true;
}

Pricing Root::price(const Tariff& tariff) {
  Pricing pricing = priced_->solve(tariff).value();
  while (add_violated_edges(pricing)) pricing = priced_->solve(tariff).value();
  return pricing;
}

bool Root::solve(NodeTask& task, const std::function<void(Wide)>& report) {
  const Model& model = *model_;
  core_->follow(model);
  if (!guess_.empty() && model.intervals().empty()) priced_->suggest(std::exchange(guess_, {}));
  const double largest = to_double(model.largest_cost());
  std::vector<double> start(model.intervals().size());
  // One more edge then outweighs all costs, so every cheapest matching is a largest.
  if (model.is_largest() && model.size_row() != Model::no_row)
    start[model.size_row()] = -largest * static_cast<double>(2 * *model.size() + 1);
  ascent_.emplace(model, std::move(start), first_radius * largest, *run_);

  for (int until_check = 1, interval = 4;;) {
    Pricing pricing = priced_->solve(ascent_->tariff()).value();
    task.keep(core_->solution_of(pricing.matching), model);
    if (model.sign() == 0 && task.best) return true;
    const bool is_closed = pricing.slack(task.most_cost) < 0;
    if (ascent_->report(*core_, pricing) || is_closed || !best_) best_ = std::move(pricing);
    const bool is_last = is_closed || ascent_->has_converged();
    if (!is_last && --until_check > 0) continue;
    until_check = interval *= 2;
    if (add_violated_edges(*best_)) {
      ascent_->forget_bounds();
      best_.reset();
    } else if (is_closed && !task.best) {
      return false;
    } else {
      if (best_->tariff.scale > 0) report(best_->bound(model.cost_step()));
      if (is_last) return true;
    }
  }
}

}  // namespace pinmatch::engine
