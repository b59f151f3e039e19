// The algebraic method from start to end, for an exact model. For n pairs it takes O(n^3) field operations at
// each point of a grid, which has about as many points as there are weights, or vectors of counts.
#pragma once

#include "engine/matching/algebraic/prepare.hpp"

namespace pinmatch::engine {

// What would help, if the work is declined.
inline const char* advice_for(const Model& model) {
  return model.has_colours()
             ? "The cost grows with the product of the counts: asking about fewer colours would help."
             : "The cost grows with the range of the weights: coarser weights, fewer distinct ones, or a "
               "target nearer the lightest or heaviest matching would help.";
}
inline constexpr const char* advice_for_spectrum =
    "The cost grows with the range of the weights: coarser weights or fewer distinct ones would help, as "
    "would asking for one target.";

// The caller reserves model_bytes() for the model.
Outcome solve_by_determinants(Model model, Effort effort, Proof& proof, Run& run);

// What one trial of that would cost in field operations, on any machine; 0 if its presolve settles the
// question. A thorough estimate takes the best shortcut that can give a "no".
double likely_operations(Model model, Effort effort, Run& run);

// An upper bound that takes no time to find, for a pruned model.
double most_operations(const Model& model);

}  // namespace pinmatch::engine
