#include "engine/matching/trial.hpp"

#include <mutex>

namespace pinmatch::engine {

using algebra::Residue;

namespace {

std::vector<Residue> random_elements(const Problem& problem, const algebra::Field& field, std::uint64_t trial,
                                     Run& run) {
  Pulse pulse(run);
  std::vector<Residue> elements;
  elements.reserve(problem.arcs.size());
  for (const Arc& arc : problem.arcs) {
    elements.push_back(field.random(run.options().seed, trial, arc.edge));
    pulse.step(2);
  }
  return elements;
}

}  // namespace

Trial::Trial(const Problem& problem, const Plan& plan, Run& run)
    : plan_(&plan),
      elements_(random_elements(problem, plan.field, run.next_trial(), run)),
      family_(plan.layout.envelope, plan.grid.terms, plan.layout.entries, elements_, Pulse(run).heartbeat()) {
}

Trial::Worker::Worker(const Trial& trial, const Crew& crew)
    : evaluator_(*crew.kernel, trial.plan_->field, trial.family_, crew.groups),
      terms_(trial.plan_->field, trial.plan_->grid, trial.plan_->roots, trial.plan_->grid.monomials,
             trial.plan_->grid.terms) {}

algebra::Evaluator& Trial::Worker::at(PointRange range) {
  terms_.evaluate(range.first, range.count, evaluator_.term_values(), evaluator_.capacity());
  return evaluator_;
}

template <class Consume>
void Trial::evaluate_share(const Crew& crew, Share& share, Pulse& pulse, Consume consume) const {
  const Grid& grid = plan_->grid;
  Worker worker(*this, crew);
  MonomialWalk divisor(plan_->field, grid, plan_->roots,
                       grid.quotient(Exponents(grid.orders.size()), grid.target), 1);
  std::vector<Residue> factors(crew.batch());
  while (const auto range = share.next()) {
    const auto determinants = worker.at(*range).determinants(range->count, pulse.heartbeat(range->count));
    divisor.evaluate(range->first, range->count, factors, factors.size());
    for (std::size_t i = 0; i < range->count; ++i) {
      consume(range->first + i, plan_->field.multiply(determinants[i], factors[i]));
    }
    pulse.step(plan_->layout.entries.size());
  }
}

Residue Trial::coefficient(const Crew& crew, Run& run) const {
  const algebra::Field& field = plan_->field;
  std::mutex mutex;
  Residue total = 0;
  share_points(run, crew.threads, plan_->points(), crew.batch(), [&](Share& share, Pulse& pulse) {
    Residue sum = 0;
    evaluate_share(crew, share, pulse, [&](std::uint64_t, Residue value) { sum = field.add(sum, value); });
    const std::lock_guard lock(mutex);
    total = field.add(total, sum);
  });
  return total;
}

void Trial::evaluate(const Crew& crew, std::span<Residue> values, Run& run) const {
  share_points(run, crew.threads, plan_->points(), crew.batch(), [&](Share& share, Pulse& pulse) {
    evaluate_share(crew, share, pulse, [&](std::uint64_t point, Residue value) { values[point] = value; });
  });
}

}  // namespace pinmatch::engine
