// Finds a matching that meets the rows of an exact model by self-reduction, from the same determinants that
// show there is one.
//
// The wanted coefficient expands along a row into one share per edge, each a sum over the points of an entry
// of the inverse. If the whole is not zero then some share is not, and that edge is in a solution. Taking it
// is a pivot on the inverse, so a stored corner of each inverse yields many edges for one pass of
// eliminations. The next pass has smaller matrices and fewer points; all passes together cost a few
// decisions.
//
// In a large sparse graph a window holds few of the rows. There it takes those of a separator, after which
// the two parts are solved apart, as in nested dissection.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "engine/matching/algebraic/plan.hpp"
#include "engine/matching/model/model.hpp"

namespace pinmatch::engine {

// The witness for a presolved model from its connected parts, or nothing if that would not pay.
using PartsSolver = std::function<std::optional<std::vector<std::uint32_t>>(const Model&, const Grid&)>;

// The user's edges. The model must have a solution and be presolved to the grid.
std::vector<std::uint32_t> recover_witness(Model& model, Grid grid, const PartsSolver& solve_parts, Run& run);

}  // namespace pinmatch::engine
