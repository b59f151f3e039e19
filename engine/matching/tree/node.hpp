// One node of the branch and bound. It is closed by presolve, the lattice, the relaxation, or a listing of
// the matchings that the relaxation leaves; or else it has two children. Each listing is given about as many
// steps as the node has taken, so a node costs a few times its relaxation.
#pragma once

#include <optional>
#include <span>

#include "engine/matching/tree/branching.hpp"
#include "engine/runtime/first_success.hpp"

namespace pinmatch::engine {

// Offers the incumbent the solutions that it meets. Returns nothing if the node is closed.
std::optional<Decision> examine_node(const Model& root, std::span<const Decision> path,
                                     const WarmStart& start, Incumbent& incumbent, Attempt& attempt,
                                     Run& run);

// For any node below this root.
double node_bytes(const Model& root);

}  // namespace pinmatch::engine
