#include "engine/matching/primal/local_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/matching/primal/weight_search.hpp"

namespace pinmatch::engine {

// What a walk takes, and the cycles and regions that come of it, apart from their lists.
double LocalSearch::walk_bytes() const {
  const Model& model = graph_.model();
  const double walk = 48.0 * graph_.vertices() + 8 * static_cast<double>(model.rows.size()) + 0x1p14;
  return model.has_colours() ? walk : 4 * walk + 32 * static_cast<double>(graph_.links());
}

LocalSearch::LocalSearch(const Model& model, const Adjacency& adjacency,
                         const std::optional<WalkGuide>& guide, Wide step, Run& run)
    : run_(&run),
      memory_(run.memory(), 32 * static_cast<double>(model.edges.size()) + 24.0 * model.vertices,
              "The search"),
      graph_(model, adjacency, guide, run),
      step_(std::max<Wide>(step, 1)) {
  const std::vector<EdgeIndex> matching =
      guide ? std::vector(guide->start.begin(), guide->start.end()) : edges_of(model, model.mate);
  start_ = graph_.mates_of(matching);
  excess_ = sums_of(model, matching);
  for (std::size_t row = 0; row < excess_.size(); ++row) excess_[row] -= model.rows[row].target();
}

// Three tries in four follow this.
bool LocalSearch::prefers_crossover() const {
  constexpr double most_room = 0.25;
  constexpr double most_weights = 0x1p18;  // in a unit of cost
  return graph_.room().value_or(1) < most_room &&
         std::abs(graph_.cost_of_weight()) * to_double(step_) * most_weights > 1;
}

std::optional<WalkGraph::Mates> LocalSearch::try_once(std::size_t number, double samples, Attempt& attempt,
                                                      Report& report) const {
  Random random(algebra::mix(algebra::mix(run_->options().seed) + number));
  WalkStyle style = number == 0 ? usual_style(graph_) : random_style(graph_, random);
  // In a long, thin graph, holes that drift apart take very long to meet again. In others that is how they
  // meet.
  if (number > 0 && number % 3 == 0) style.longest_excursion = std::size_t{16} << (number / 3 * 3 % 7);
  HoleWalk walk(graph_, style, start_, excess_, random.next());
  std::optional<WalkGraph::Mates> solution;
  if (graph_.model().has_colours()) {
    while (!solution && walk.close(attempt)) {
      if (walk.meets_goal()) solution = walk.mates();
    }
  } else if (prefers_crossover() != (number % 4 == 3)) {
    solution = search_by_crossover(walk, samples, random, attempt);
  } else {
    RegionOutcome outcome = search_by_regions(walk, step_, samples, random, attempt);
    solution = std::move(outcome.solution);
    report.wanted_steps = outcome.wanted_steps;
  }
  report.has_come_near = walk.has_come_near();
  return solution;
}

std::optional<std::vector<EdgeIndex>> LocalSearch::run_round(std::size_t first, std::size_t tries,
                                                             double steps_each) {
  run_->progress().begin(Phase::searching, static_cast<double>(tries) * steps_each);
  const double samples = affordable_samples(steps_each, run_->memory().free_bytes() - walk_bytes() - 1);
  const double bytes = walk_bytes() + (graph_.model().has_colours() ? 0 : merge_bytes_per_number * samples);
  std::vector<std::vector<EdgeIndex>> solutions(tries);
  std::vector<Report> reports(tries);
  const auto attempt_one = [&](Attempt& attempt) {
    const std::optional<WalkGraph::Mates> mates =
        try_once(first + attempt.index(), samples, attempt, reports[attempt.index()]);
    if (mates) solutions[attempt.index()] = edges_of(*mates);
    return mates.has_value();
  };
  const std::optional<std::size_t> winner = first_success({tries, steps_each, bytes}, attempt_one, *run_);
  report_ = {};
  for (const Report& report : reports) {
    report_.has_come_near = report_.has_come_near || report.has_come_near;
    if (report_.wanted_steps == 0 || (report.wanted_steps > 0 && report.wanted_steps < report_.wanted_steps))
      report_.wanted_steps = report.wanted_steps;
  }
  return winner ? std::optional(std::move(solutions[*winner])) : std::nullopt;
}

}  // namespace pinmatch::engine
