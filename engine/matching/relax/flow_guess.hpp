// A guess of the columns' potentials in the cheapest flow. With a good one, most rows take their cheapest
// edges and are never moved. A bad one costs only time.
//
// The first guess comes from the columns' least costs. If the rows far outnumber the columns, a sample of
// them tests it, and where it fails the sample is solved as a flow of its own.
#pragma once

#include <vector>

#include "engine/matching/relax/flow_problem.hpp"

namespace pinmatch::engine {

struct Guess {
  std::vector<double> potentials;  // by node; whole, and 0 for a row
  bool is_sampled = false;
};

Guess guess_potentials(const Sides& sides, Run& run);

}  // namespace pinmatch::engine
