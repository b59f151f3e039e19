// What deciding a question by determinants would take, found without taking any. A forecast is for the full
// decision, as a "no" needs it, with Method::algebraic and no witness; it ignores those two options. A graph
// with many solutions often gets its "yes" far sooner.
//
//   auto expected = pinmatch::forecast(graph, pinmatch::Weight{42}, options);
//   if (expected.fits && *expected.seconds < 60) pinmatch::match(graph, pinmatch::Weight{42}, options);
#pragma once

#include <optional>
#include <string>

#include "pinmatch/common.hpp"
#include "pinmatch/covering.hpp"
#include "pinmatch/multigraph.hpp"
#include "pinmatch/options.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch {

struct Forecast {
  bool fits = false;   // within the limits of the options
  std::string reason;  // if it does not

  // If it fits and there is no plan, the steps before the determinants settle the question.
  std::optional<PlanSummary> plan;
  std::optional<double> seconds;  // on this machine; empty if a limit came before any plan
};

// Throws InvalidInput unless there are two visits. The searches for other numbers cannot foresee their time.
PINMATCH_API Forecast forecast(const Covering& covering, const Options& options = {});

// For match() and spectrum() with the same arguments.
PINMATCH_API Forecast forecast(const Multigraph& graph, const Options& options = {});
PINMATCH_API Forecast forecast(const Multigraph& graph, Weight weight, const Options& options = {});
PINMATCH_API Forecast forecast(const Multigraph& graph, const Counts& counts, const Options& options = {});
PINMATCH_API Forecast forecast_spectrum(const Multigraph& graph, const Options& options = {});

}  // namespace pinmatch
