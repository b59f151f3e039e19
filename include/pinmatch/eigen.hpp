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

template <class Derived, class Visit>
void for_each_entry(const Eigen::DenseBase<Derived>& matrix, Visit visit) {
  const auto& plain = matrix.eval();
  for (Eigen::Index column = 0; column < plain.cols(); ++column) {
    for (Eigen::Index row = 0; row < plain.rows(); ++row) visit(row, column, plain(row, column));
  }
}

template <class Derived, class Visit>
void for_each_entry(const Eigen::SparseMatrixBase<Derived>& matrix, Visit visit) {
  using Scalar = typename Derived::Scalar;
  using ByColumns = Eigen::SparseMatrix<Scalar, Eigen::ColMajor, typename Derived::StorageIndex>;
  using ByRows = Eigen::SparseMatrix<Scalar, Eigen::RowMajor, typename Derived::StorageIndex>;
  // A change of order sorts the entries. A plain copy would need them sorted.
  const ByColumns plain = std::conditional_t<Derived::IsRowMajor, const Derived&, ByRows>(matrix.derived());
  for (Eigen::Index column = 0; column < plain.cols(); ++column) {
    for (typename ByColumns::InnerIterator entry(plain, column); entry; ++entry)
      visit(entry.row(), column, entry.value());
  }
}

template <class Matrix, unsigned triangle, class Visit>
void for_each_entry(const Eigen::SelfAdjointView<Matrix, triangle>& view, Visit visit) {
  for_each_entry(view.toDenseMatrix(), visit);
}

template <class Matrix, unsigned triangle, class Visit>
void for_each_entry(const Eigen::SparseSelfAdjointView<Matrix, triangle>& view, Visit visit) {
  for_each_entry(
      Eigen::SparseMatrix<typename Matrix::Scalar, Eigen::ColMajor, typename Matrix::StorageIndex>(view),
      visit);
}

}  // namespace detail

// Rows against columns.
template <class Derived>
Multigraph bipartite_graph(const Eigen::EigenBase<Derived>& matrix) {
  Multigraph graph = Multigraph::bipartite(matrix.rows(), matrix.cols());
  detail::for_each_entry(matrix.derived(), [&](Eigen::Index row, Eigen::Index column, auto value) {
    graph.add_edge(row, column, detail::whole_entry(row, column, value));
  });
  return graph;
}

// An undirected graph from a symmetric matrix, or from a sparse one that stores only one triangle. Each pair
// of entries is one edge, and the diagonal is not looked at.
template <class Derived>
Multigraph general_graph(const Eigen::EigenBase<Derived>& matrix) {
  if (matrix.rows() != matrix.cols()) throw InvalidInput("the matrix of a general graph must be square");
  Multigraph below = Multigraph::general(matrix.rows());
  Multigraph above = below;
  detail::for_each_entry(matrix.derived(), [&](Eigen::Index row, Eigen::Index column, auto value) {
    if (row == column) return;
    (row > column ? below : above)
        .add_edge(std::max(row, column), std::min(row, column), detail::whole_entry(row, column, value));
  });
  if (above.edges().empty()) return below;
  if (below.edges().empty()) return above;
  const std::vector<Multigraph::Edge>& lower = below.edges();
  std::vector<Multigraph::Edge> mirrored = above.edges();
  const auto is_before = [](const Multigraph::Edge& a, const Multigraph::Edge& b) {
    return std::tie(a.v, a.u, a.value) < std::tie(b.v, b.u, b.value);
  };
  std::sort(mirrored.begin(), mirrored.end(), is_before);
  std::vector<Multigraph::Edge> unpaired;
  std::set_symmetric_difference(lower.begin(), lower.end(), mirrored.begin(), mirrored.end(),
                                std::back_inserter(unpaired), is_before);
  if (unpaired.empty()) return below;
  throw InvalidInput("the matrix is not symmetric: " + detail::entry_name(unpaired[0].u, unpaired[0].v) +
                     " differs from " + detail::entry_name(unpaired[0].v, unpaired[0].u));
}

}  // namespace pinmatch
