// Exact Matching, by the search and the determinants. The search cannot foresee its time, and the
// determinants can. So the search goes first, and the determinants take over once it has had a share of what
// they would cost. The time is therefore within a constant factor of theirs.
#pragma once

#include <string>

#include "engine/matching/model/proof.hpp"

namespace pinmatch::engine {

// The caller reserves model_bytes() for the model. `method` is kept at the name of the step that is at work.
Outcome solve_exact_model(Model model, std::string& method, Proof& proof, Run& run);

}  // namespace pinmatch::engine
