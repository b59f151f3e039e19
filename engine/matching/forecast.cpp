// The public forecasts for the questions of match.cpp.
#include "engine/matching/forecaster.hpp"
#include "engine/matching/presolve/prune.hpp"
#include "engine/matching/questions.hpp"

namespace pinmatch {

using engine::Effort;
using engine::Forecaster;
using engine::Run;

namespace {

// Takes the steps unless the graph's size settles the matter or is past the memory limit.
template <class Steps>
Forecast forecast_about(const Multigraph& graph, const Options& options, Steps steps) {
  return Forecaster::of(options, [&](Forecaster& forecaster, Run& run) {
    if (engine::refute_by_size(graph)) return;
    const engine::Reservation reservation = admit_graph(graph, run);
    steps(forecaster, run);
  });
}

}  // namespace

Forecast forecast(const Multigraph& graph, const Options& options) {
  return forecast_about(graph, options, [&](Forecaster& /*no plan is needed*/, Run& run) {
    engine::Problem problem = weight_problem(graph, std::nullopt, run);
    engine::Proof unrecorded;
    find_perfect_matching(problem, unrecorded, run);
  });
}

Forecast forecast(const Multigraph& graph, Weight weight, const Options& options) {
  return forecast_about(graph, options, [&](Forecaster& forecaster, Run& run) {
    engine::with_advice(engine::advice_for_weight,
                        [&] { forecaster.decision(weight_problem(graph, weight, run), Effort::thorough); });
  });
}

Forecast forecast(const Multigraph& graph, const Counts& counts, const Options& options) {
  const engine::Refutation too_many = engine::refute_by_total(graph, counts);
  return forecast_about(graph, options, [&](Forecaster& forecaster, Run& run) {
    if (too_many) return;
    engine::with_advice(engine::advice_for_counts,
                        [&] { forecaster.decision(colour_problem(graph, counts, run), Effort::thorough); });
  });
}

Forecast forecast_spectrum(const Multigraph& graph, const Options& options) {
  return forecast_about(graph, options, [&](Forecaster& forecaster, Run& run) {
    engine::Problem problem = weight_problem(graph, Weight{0}, run);
    engine::Proof unrecorded;
    if (prune(problem, engine::Pruning::thorough, unrecorded, run)) return;
    const engine::Reservation copy = reserve_copy(problem, run);
    engine::with_advice(engine::advice_for_spectrum, [&] { forecaster.spectrum(problem); });
  });
}

}  // namespace pinmatch
