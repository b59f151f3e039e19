// The public forecasts for the questions of match.cpp.
#include "engine/matching/determinants.hpp"
#include "engine/matching/forecaster.hpp"
#include "engine/matching/model/prune.hpp"

namespace pinmatch {

using engine::Forecaster;
using engine::Model;
using engine::Run;

namespace {

// Takes the steps on the goal's model, unless the graph's size settles the matter or is past the memory
// limit.
template <class Steps>
Forecast forecast_about(const Multigraph& graph, const Goal& goal, const Options& options, Steps steps) {
  problems::check_goal(goal);
  return Forecaster::of(options, [&](Forecaster& forecaster, Run& run) {
    if (engine::refute_by_size(graph, goal)) return;
    const engine::Reservation reservation = admit_graph(graph, run);
    steps(forecaster, model_of(graph, goal, run), run);
  });
}

void forecast_decision(Forecaster& forecaster, Model model, Run& run) {
  engine::Proof unrecorded;
  if (model.rows.empty()) {
    find_perfect_matching(model, unrecorded, run);
  } else {
    engine::with_advice(advice_for(model),
                        [&] { forecaster.decision(std::move(model), engine::Effort::thorough); });
  }
}

}  // namespace

Forecast forecast(const Multigraph& graph, const Options& options) {
  return forecast_about(graph, {}, options, forecast_decision);
}

Forecast forecast(const Multigraph& graph, Weight weight, const Options& options) {
  return forecast_about(graph, problems::goal_of(weight), options, forecast_decision);
}

Forecast forecast(const Multigraph& graph, const Counts& counts, const Options& options) {
  return forecast_about(graph, problems::goal_of(counts), options, forecast_decision);
}

Forecast forecast_spectrum(const Multigraph& graph, const Options& options) {
  return forecast_about(
      graph, problems::goal_of(Weight{0}), options, [&](Forecaster& forecaster, Model model, Run& run) {
        engine::Proof unrecorded;
        if (prune(model, engine::Pruning::thorough, unrecorded, run)) return;
        const engine::Reservation copy = reserve_copy(model, run);
        engine::with_advice(engine::advice_for_spectrum, [&] { forecaster.spectrum(model); });
      });
}

}  // namespace pinmatch
