#include "engine/matching/optimize/optimizer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/matching/optimize/exact_goal.hpp"
#include "engine/matching/optimize/infeasibility.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench quotas` shows the effect of these.
constexpr double margin_growth = 0.4;  // the work under a ceiling grows exponentially with it
constexpr double first_round_steps = 0x1p18;
constexpr double round_steps_per_edge = 64;
constexpr int first_level_with_walks = 2;
constexpr Wide candidate_reach =
    3;  // one pass over the graph serves the ceilings up to so many times the slack
constexpr double node_radius = 0.1;  // of a node's multipliers, as a part of the slack
constexpr int most_single_weights = 64;

}  // namespace

Optimizer::Optimizer(const Multigraph& graph, const Goal& goal, Run& run)
    : goal_(&goal),
      run_(&run),
      memory_(run.memory(), (goal.counts.empty() ? 4.0 : 8.0) * static_cast<double>(graph.edges().size()),
              "The graph"),
      model_(graph, goal, run),
      root_(model_, run),
      task_{nullptr, 0, -model_.most_cost(), model_.most_cost()},
      random_(run.options().seed) {}

void Optimizer::show_progress() {
  if (model_.sign() == 0 || !run_->options().progress) return;
  const auto real = [&](Wide cost) { return std::optional(model_.graph().real_cost(model_.sign() * cost)); };
  run_->progress().show_costs(task_.best ? real(task_.best->cost) : std::nullopt,
                              has_bound_ ? real(task_.enough) : std::nullopt);
}

void Optimizer::offer(std::span<const std::uint32_t> edges) {
  const Core core(model_, edges, *run_);
  std::vector<EdgeIndex> all(edges.size());
  std::iota(all.begin(), all.end(), 0U);
  task_.keep(core.solution_of(all), model_);
}

Wide Optimizer::extreme_of(std::size_t row, int sign) {
  Tariff tariff{0, std::vector<Wide>(model_.intervals().size())};
  tariff.multipliers[row] = sign;
  return sign * root_.price(tariff).duals.total / 2;
}

// Returns false if that shows that there is no solution.
bool Optimizer::relax() {
  const Multigraph& graph = model_.graph();
  const bool is_largest = goal_->size == Goal::Size::largest;
  std::optional<std::int64_t> size =
      is_largest ? problems::most_edges(graph) : problems::edges_asked(graph, *goal_);
  const LargestMatching largest = root_.find_matching(size.value_or(0));
  if (largest.edges < size.value_or(0) && !is_largest) {
    shortfall_ = largest.edges;
    certificate_ = {{{MatchCertificate::Kind::barrier, {largest.barrier.begin(), largest.barrier.end()}}}};
    return false;
  }
  model_.set_size(is_largest ? largest.edges : size, is_largest);

  method_ = "relaxation";
  run_->progress().begin(Phase::pricing, 0);
  const bool is_possible = root_.solve(task_, [&](Wide bound) {
    task_.enough = std::max(task_.enough, bound);
    has_bound_ = true;
    show_progress();
  });
  steps_ = root_.steps();
  if (!is_possible) {
    has_bound_ = false;
    certificate_ = certify_infeasibility(model_, root_);
    return false;
  }
  task_.multipliers = &root_.ascent().best_multipliers();
  if (!task_.is_done()) cross_mix(root_.priced(), root_.pricing(), root_.ascent(), task_, steps_, *run_);
  return true;
}

Wide Optimizer::next_ceiling() {
  const Wide step = model_.cost_step();
  const Pricing& pricing = root_.pricing();
  if (pricing.tariff.scale == 0) return task_.most_cost;
  // If the cost is the weight, a ceiling at the bound asks for an exact weight, which has a search of its
  // own.
  if (model_.costs_its_weight() && model_.has_only_a_weight() && stages_ < most_single_weights)
    return task_.enough;
  if (stages_ == 0 || margin_ == 0) {
    // The first admits a few edges beside the tight ones, of which a tree has one for each vertex.
    std::vector<Wide> costs = root_.priced().reduced_costs(pricing);
    const std::size_t vertices = pricing.duals.potentials.size();
    const std::size_t admitted =
        std::min(2 * pricing.matching.size(), vertices) + 2 + model_.intervals().size();
    const auto last = costs.begin() + static_cast<std::ptrdiff_t>(std::min(admitted, costs.size()));
    std::nth_element(costs.begin(), last, costs.end());
    margin_ = last == costs.end() ? step : *last / (2 * pricing.tariff.scale) + step;
  } else {
    margin_ += std::max(step, static_cast<Wide>(margin_growth * to_double(margin_)));
  }
  const Wide ceiling = std::max(task_.enough, pricing.bound(step) + margin_ / step * step - step);
  // It is not worth stopping just short of the best solution.
  return ceiling + (ceiling - task_.enough) / 2 >= task_.most_cost ? task_.most_cost : ceiling;
}

void Optimizer::begin_stage() {
  run_->progress().begin(Phase::combining_cycles, 0);
  const Pricing& pricing = root_.pricing();
  ceiling_ = next_ceiling();
  ++stages_;
  const Wide slack = pricing.slack(ceiling_);
  if (slack > candidates_slack_) {
    candidates_slack_ = candidate_reach * slack;
    candidates_ = edges_within_slack(model_, pricing, candidates_slack_, *run_);
    steps_ += static_cast<double>(model_.graph().edges().size()) / 2;
  }
  std::vector<std::uint32_t> edges;
  for (const RatedEdge& candidate : candidates_) {
    if (candidate.reduced_cost <= slack) edges.push_back(candidate.edge);
  }
  Reservation memory(run_->memory(),
                     2 * sizeof(RatedEdge) * static_cast<double>(candidates_.size()) +
                         2 * problem_bytes(static_cast<double>(model_.graph().vertices()),
                                           static_cast<double>(edges.size())),
                     "The search");
  Core core(model_, edges, *run_);
  tighten(core, pricing, std::vector<Wide>(core.graph.edges.size()), ceiling_);
  if (model_.costs_its_weight()) {
    Interval& weights = core.intervals[model_.weight_row()];
    const auto [least, most] = std::minmax({model_.sign() * task_.enough, model_.sign() * ceiling_});
    weights = {std::max(weights.least, least), std::min(weights.most, most), true, true};
    if (weights.least > weights.most) return;
  }
  steps_ += 16 * static_cast<double>(edges.size());
  if (!core.shrink(*run_)) return;
  stage_.emplace(std::move(core)).memory.emplace(std::move(memory));
  task_.radius = pricing.tariff.scale == 0
                     ? 1
                     : node_radius * std::max(to_double(slack) / to_double(2 * pricing.tariff.scale),
                                              to_double(model_.cost_step()));
}

// Returns whether the stage is over.
bool Optimizer::branch_round() {
  const Core& core = stage_->core;
  const auto [tries, each] = shape_of_round(
      stage_->level, first_round_steps + round_steps_per_edge * static_cast<double>(core.graph.edges.size()));
  NodeTask start{task_.multipliers, task_.radius, task_.enough, std::min(task_.most_cost, ceiling_)};
  // Each subtree knows only the solutions from before this round, and its own.
  std::vector<NodeTask> tasks(tries, start);
  std::vector<double> steps(tries);
  const auto examine = [&](std::span<const Decision> path, Attempt& attempt) {
    NodeTask& task = tasks[attempt.index()];
    double spent = 0;
    const std::optional<Split> split = examine_core(node_at(core, path), task, spent, *run_);
    attempt.spend(static_cast<std::size_t>(spent));
    steps[attempt.index()] += spent;
    return split ? SearchTree::Finding{decision_for(*split, core)}
                 : SearchTree::Finding{std::nullopt, task.is_done()};
  };
  const auto gather = [&](std::size_t count) {
    for (std::size_t index = 0; index < count; ++index) {
      task_.keep(std::move(tasks[index].best), model_);
      steps_ += steps[index];
    }
  };
  try {
    const std::optional<std::size_t> winner =
        stage_->tree.run_round({tries, each, node_bytes(core)}, examine, *run_);
    gather(winner ? *winner + 1 : tries);
    return winner || stage_->tree.is_closed();
  } catch (const Stopped&) {
    gather(tries);
    throw;
  }
}

// Of the rows and then of the size, less what the core's fixed edges add.
std::vector<double> Optimizer::relaxed_sums(const Core& core) const {
  std::vector<double> sums(core.intervals.size() + 1);
  const auto add = [&](std::span<const std::uint32_t> edges, double share) {
    std::vector<Wide> own(core.intervals.size());
    for (const std::uint32_t edge : edges) model_.add_to(own, edge, 1);
    for (std::size_t row = 0; row < own.size(); ++row) sums[row] += share * to_double(own[row]);
    sums.back() += share * static_cast<double>(edges.size());
  };
  for (const auto& [share, edges] : root_.ascent().mix()) add(*edges, share);
  add(core.graph.taken, -1);
  return sums;
}

// Returns whether the stage is over.
bool Optimizer::walk_round() {
  Stage& stage = *stage_;
  std::optional<Outcome> outcome;
  const double before = stage.walks ? stage.walks->steps() : 0;
  if (stage.walks) {
    outcome = stage.walks->deepen();
  } else {
    std::vector<double> sums = relaxed_sums(stage.core);
    // A point that has no solution may be next to one that has.
    for (std::size_t row = 0; row < stage.core.intervals.size() && stage.level > first_level_with_walks;
         ++row) {
      const Interval& interval = stage.core.intervals[row];
      sums[row] = std::clamp(sums[row] + (random_.fraction() - 0.5) * stage.level, to_double(interval.least),
                             to_double(interval.most));
    }
    std::optional<ExactGoal> goal = exact_goal_near(stage.core, sums, *run_);
    if (!goal) return false;
    stage.are_walks_complete = goal->is_equivalent;
    outcome = stage.walks.emplace(std::move(goal->problem), walk_method_, unrecorded_, *run_).reduce();
    if (!outcome) outcome = stage.walks->begin(HUGE_VAL);
  }
  steps_ += stage.walks->steps() - before;
  if (!outcome) return false;
  stage.walks.reset();
  if (!outcome->found) return stage.are_walks_complete;
  std::erase_if(outcome->witness, [&](std::uint32_t edge) { return edge >= stage.core.graph.edges.size(); });
  task_.keep(stage.core.solution_of(outcome->witness), model_);
  return task_.is_done();
}

bool Optimizer::advance(double most_steps) {
  if (!std::exchange(is_relaxed_, true) && !relax()) return true;
  while (!task_.is_done()) {
    method_ = "search";
    show_progress();
    if (steps_ > most_steps) return false;
    if (!stage_) begin_stage();
    const bool walks_first = model_.costs_its_weight() || model_.sign() == 0;
    if (stage_ && (walks_first || stage_->level >= first_level_with_walks) && run_->switches().searches &&
        walk_round())
      stage_.reset();
    if (stage_ && branch_round()) stage_.reset();
    if (stage_) {
      ++stage_->level;
    } else if (!task_.is_done()) {
      task_.enough = std::min(ceiling_, task_.most_cost) + model_.cost_step();
    }
  }
  has_bound_ = task_.best.has_value();
  if (task_.best) task_.enough = task_.best->cost;
  return true;
}

}  // namespace pinmatch::engine
