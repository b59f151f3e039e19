// The spectrum of a block: every weight that one of its perfect matchings has. In general these are the
// exponents of the whole determinant polynomial, which a Fourier transform recovers from its values at the
// roots of unity. Small blocks are enumerated instead, and few distinct weights get surrogates.
#pragma once

#include <optional>
#include <span>

#include "engine/matching/algebraic/plan.hpp"
#include "engine/matching/algebraic/shortcuts/sumset.hpp"
#include "engine/matching/algebraic/shortcuts/weight_classes.hpp"

namespace pinmatch::engine {

// Adds the weights of each block to `sums`. Returns a bound, at most `error`, on the chance that any is
// missing.
double add_block_spectra(std::span<const Model> blocks, Method method, double error, SumTree& sums, Run& run);

// The rest are the steps of that, which a forecast takes too.

// The weights that presolve leaves possible.
struct Candidates {
  Wide lightest;
  Wide step;
  Wide count;
};

// How a block's spectrum will be found: the first of these that applies.
struct SpectrumChoice {
  WeightSet known{};  // unless empty
  std::optional<Surrogates> surrogates{};
  bool tries_enumeration = false;
  Grid grid{};

  Candidates candidates{};
};

SpectrumChoice choose_spectrum(const Model& block, Run& run);

// Nothing if it gives up.
std::optional<WeightSet> enumerate_weights(const Model& block, double most_steps, Run& run);

// The determinants for a spectrum, and the memory for their values.
struct SpectrumPlan {
  SpectrumPlan(Workload workload, Candidates candidates, double error, Run& run);

  Plan plan;
  Reservation values;
};

}  // namespace pinmatch::engine
