// A question with its graph.
#pragma once

#include "graphs.hpp"

namespace pinmatch::python {

struct PosedGraph {
  Graph graph;
  io::Posed posed;
  bool has_zeros_and_ones = false;  // it is about a table of only those
};

}  // namespace pinmatch::python
