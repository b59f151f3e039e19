// Graphs from Eigen's matrices. This is all header, so it works with the caller's own Eigen and compiler
// flags.
//
//   auto graph = pinmatch::bipartite_graph(costs);
//   for (std::size_t index : pinmatch::match(graph, pinmatch::Weight{42}).matching) {
//     auto [row, column, cost] = graph.edges()[index];
//   }
//
// Every entry of a dense matrix is an edge, and every stored entry of a sparse one, zeros too; sparseView()
// leaves zeros out. Edges are in the order of the columns. An entry that is not a whole number of 64 bits is
// InvalidInput.
#pragma once

#include <Eigen/SparseCore>
#include <algorithm>
#include <cstdint>
#include <iterator>
#include <limits>
#include <string>
#include <tuple>
#include <type_traits>
#include <vector>

#include "pinmatch/multigraph.hpp"

namespace pinmatch {
namespace detail {

inline std::string entry_name(Eigen::Index row, Eigen::Index column) {
  return "entry (" + std::to_string(row) + ", " + std::to_string(column) + ")";
}

template <class Scalar>
std::int64_t whole_entry(Eigen::Index row, Eigen::Index column, Scalar value) {
  static_assert(std::is_arithmetic_v<Scalar>, "entries must be integers or real numbers");
  bool is_whole = true;
  if constexpr (std::is_floating_point_v<Scalar>) {
    is_whole = value >= Scalar(-0x1p63) && value < Scalar(0x1p63) &&
               static_cast<Scalar>(static_cast<std::int64_t>(value)) == value;
  } else if constexpr (std::numeric_limits<Scalar>::digits > 63) {
    is_whole = value == static_cast<Scalar>(static_cast<std::int64_t>(value)) &&
               (value > 0) == (static_cast<std::int64_t>(value) > 0);
  }
  if (!is_whole)
    throw InvalidInput(entry_name(row, column) + " is not a whole number of 64 bits; scale and round it");
  return static_cast<std::int64_t>(value);
}

template <class Derived>
void add_entries(Multigraph& graph, const Eigen::DenseBase<Derived>& matrix) {
  if (matrix.size() > Multigraph::max_edges)
    throw InvalidInput("the matrix has more than " + std::to_string(Multigraph::max_edges) +
                       " entries, which is the limit");
  const auto& plain = matrix.eval();
  for (Eigen::Index column = 0; column < plain.cols(); ++column) {
    for (Eigen::Index row = 0; row < plain.rows(); ++row)
      graph.add_edge(row, column, whole_entry(row, column, plain(row, column)));
  }
}

template <class Derived>
void add_entries(Multigraph& graph, const Eigen::SparseMatrixBase<Derived>& matrix) {
  using ByColumns =
      Eigen::SparseMatrix<typename Derived::Scalar, Eigen::ColMajor, typename Derived::StorageIndex>;
  const ByColumns plain = matrix;
  for (Eigen::Index column = 0; column < plain.cols(); ++column) {
    for (typename ByColumns::InnerIterator entry(plain, column); entry; ++entry)
      graph.add_edge(entry.row(), column, whole_entry(entry.row(), column, entry.value()));
  }
}

}  // namespace detail

// Rows against columns.
template <class Derived>
Multigraph bipartite_graph(const Eigen::EigenBase<Derived>& matrix) {
  Multigraph graph = Multigraph::bipartite(matrix.rows(), matrix.cols());
  detail::add_entries(graph, matrix.derived());
  return graph;
}

// An undirected graph from a symmetric matrix, or from a sparse one that stores only one triangle. Each pair
// of entries is one edge, and the diagonal is left out.
template <class Derived>
Multigraph general_graph(const Eigen::EigenBase<Derived>& matrix) {
  if (matrix.rows() != matrix.cols()) throw InvalidInput("the matrix of a general graph must be square");
  const Multigraph entries = bipartite_graph(matrix);
  std::vector<Multigraph::Edge> lower;
  std::vector<Multigraph::Edge> mirrored;
  for (const auto [row, column, value] : entries.edges()) {
    if (row > column) lower.push_back({row, column, value});
    if (row < column) mirrored.push_back({column, row, value});
  }
  const auto key = [](const Multigraph::Edge& edge) { return std::tuple(edge.v, edge.u, edge.value); };
  const auto is_before = [&](const Multigraph::Edge& a, const Multigraph::Edge& b) {
    return key(a) < key(b);
  };
  std::sort(mirrored.begin(), mirrored.end(), is_before);
  if (!lower.empty() && !mirrored.empty()) {
    std::vector<Multigraph::Edge> unpaired;
    std::set_symmetric_difference(lower.begin(), lower.end(), mirrored.begin(), mirrored.end(),
                                  std::back_inserter(unpaired), is_before);
    if (!unpaired.empty()) {
      throw InvalidInput("the matrix is not symmetric: " + detail::entry_name(unpaired[0].u, unpaired[0].v) +
                         " differs from " + detail::entry_name(unpaired[0].v, unpaired[0].u));
    }
  }
  Multigraph graph = Multigraph::general(matrix.rows());
  for (const auto [row, column, value] : lower.empty() ? mirrored : lower) graph.add_edge(row, column, value);
  return graph;
}

}  // namespace pinmatch
