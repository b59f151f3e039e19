// Where each edge goes in the matrix: Edmonds' for a bipartite graph, Tutte's for a general one.
//
// A perfect matching lies on the diagonal, so every leading minor is a nonzero polynomial and elimination
// needs no pivot search. The matched pairs are ordered to keep the envelope small.
#pragma once

#include <span>
#include <vector>

#include "algebra/envelope.hpp"
#include "engine/matching/algebraic/grid.hpp"
#include "engine/matching/model/model.hpp"

namespace pinmatch::engine {

struct Layout {
  std::vector<algebra::Entry> entries;  // by edge
  algebra::Envelope envelope;
};

// A window of the inverse, which the witness needs, can have any size only in a plain envelope.
enum class Storage { envelope, envelope_or_sparse };

// The model must be pruned.
Layout make_layout(const Model& model, const Grid& grid, Storage storage, Run& run);

// Whether a minimum degree order is worth finding.
bool is_sparse(const Model& model);

// For a sparse model: a layout whose core ends with these matched pairs, each given by its lower vertex.
Layout layout_ending_with(std::span<const Vertex> last, const Model& model, const Grid& grid, Run& run);

// The lower vertex of each matched pair, with neighbours close together and each block unbroken.
std::vector<Vertex> banded_order(const Model& model, Run& run);

}  // namespace pinmatch::engine
