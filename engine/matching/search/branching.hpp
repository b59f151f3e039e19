// Branch and bound for an exact goal, which is complete. A node is closed by presolve, the lattice, the
// relaxation or enumeration, or else it has two children.
#pragma once

#include <cstddef>
#include <optional>

#include "engine/matching/search/search_tree.hpp"

namespace pinmatch::engine {

// Goes on in up to so many subtrees of the problem's tree. Returns nothing while the question is open.
std::optional<Outcome> branch(const Problem& problem, SearchTree& tree, std::size_t subtrees,
                              double steps_each, Run& run);

}  // namespace pinmatch::engine
