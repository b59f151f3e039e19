// The plan for one pass of the witness: how the matrix is laid out, and which window of its inverse is kept.
// The choice must not depend on the threads or the kernel, because the witness depends on it.
#pragma once

#include <cstddef>

#include "engine/matching/algebraic/plan.hpp"

namespace pinmatch::engine {

struct WindowChoice {
  algebra::WindowShape shape;
  std::size_t rows;     // the matrix's last rows, of which all edges are in the window
  double stored_bytes;  // 0: nothing is kept between points, and a pass yields one edge
  double share;         // of all the work that is left, that which this pass does
  double operations;    // of this pass, for each point
};

struct PassChoice {
  Plan plan;
  WindowChoice window;
  bool dissects;  // whether the rows are from a separator
};

PassChoice choose_pass(const Model& model, Grid grid, Run& run);

// Whether separators are tried.
bool suits_dissection(const Model& model);

}  // namespace pinmatch::engine
