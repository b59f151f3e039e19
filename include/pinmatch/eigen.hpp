// Graphs from Eigen's matrices. This is all header, so it works with the caller's own Eigen and compiler
// flags.
//
//   auto graph = pinmatch::bipartite_graph(costs);
//   for (std::size_t index : pinmatch::match(graph, pinmatch::Weight{42}).matching) {
//     auto [row, column, cost] = graph.edges()[index];
//   }
//
// Every entry of a dense matrix is an edge, and every stored entry of a sparse one, zeros too; sparseView()
// leaves zeros out. Edges are in the order of the columns. A weight or a colour that is not a whole number of
// 64 bits is InvalidInput.
#pragma once

#include <Eigen/SparseCore>
#include <algorithm>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <limits>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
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

namespace detail {

// `value_of` gives an entry's value, or nothing if it is no edge.
template <class Derived, class ValueOf>
Multigraph general_graph_by(const Eigen::EigenBase<Derived>& matrix, ValueOf value_of) {
  if (matrix.rows() != matrix.cols()) throw InvalidInput("the matrix of a general graph must be square");
  Multigraph below = Multigraph::general(matrix.rows());
  Multigraph above = below;
  detail::for_each_entry(matrix.derived(), [&](Eigen::Index row, Eigen::Index column, auto value) {
    if (row == column) return;
    if (const std::optional<std::int64_t> own = value_of(row, column, value))
      (row > column ? below : above).add_edge(std::max(row, column), std::min(row, column), *own);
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

// A real cost travels as its bits, until all are known and can be scaled together.
template <class Scalar>
std::optional<std::int64_t> cost_entry(Eigen::Index row, Eigen::Index column, Scalar value) {
  if constexpr (std::is_floating_point_v<Scalar>) {
    const double real = value == 0 ? 0 : static_cast<double>(value);
    std::int64_t bits = 0;
    std::memcpy(&bits, &real, sizeof bits);
    // By the bits, since a caller's -ffast-math would remove any other test.
    constexpr std::int64_t infinity = 0x7ff0000000000000;
    const std::int64_t size = bits & std::numeric_limits<std::int64_t>::max();
    if (size > infinity)
      throw InvalidInput(entry_name(row, column) + " is not a number; a forbidden pair is infinite");
    return size == infinity ? std::nullopt : std::optional<std::int64_t>(bits);
  } else {
    return whole_entry(row, column, value);
  }
}

template <class Scalar, class WeightOf>
Multigraph with_costs(const Multigraph& entries, WeightOf weight_of) {
  Multigraph graph =
      entries.is_bipartite()
          ? Multigraph::bipartite(entries.left_vertices(), entries.vertices() - entries.left_vertices())
          : Multigraph::general(entries.vertices());
  graph.reserve(entries.edges().size());
  std::vector<std::conditional_t<std::is_floating_point_v<Scalar>, double, std::int64_t>> costs(
      entries.edges().size());
  for (const Multigraph::Edge& edge : entries.edges())
    std::memcpy(&costs[graph.add_edge(edge.u, edge.v, weight_of(edge.u, edge.v))], &edge.value,
                sizeof edge.value);
  if constexpr (std::is_floating_point_v<Scalar>) {
    graph.set_real_costs(costs);
  } else {
    graph.set_costs(std::move(costs));
  }
  return graph;
}

struct UnitWeights {
  std::int64_t operator()(Eigen::Index /*row*/, Eigen::Index /*column*/) const { return 1; }
};

}  // namespace detail

// An undirected graph from a symmetric matrix, or from a sparse one that stores only one triangle. Each pair
// of entries is one edge, and the diagonal is not looked at.
template <class Derived>
Multigraph general_graph(const Eigen::EigenBase<Derived>& matrix) {
  return detail::general_graph_by(matrix, [](Eigen::Index row, Eigen::Index column, auto value) {
    return detail::whole_entry(row, column, value);
  });
}

// The same two for a Goal with an objective. The entries are costs, which may be real, and an infinite one is
// no edge. `weights(row, column)` gives the whole number that a budget counts.
template <class Derived, class Weights = detail::UnitWeights>
Multigraph bipartite_cost_graph(const Eigen::EigenBase<Derived>& costs, const Weights& weights = {}) {
  Multigraph entries = Multigraph::bipartite(costs.rows(), costs.cols());
  detail::for_each_entry(costs.derived(), [&](Eigen::Index row, Eigen::Index column, auto value) {
    if (const std::optional<std::int64_t> own = detail::cost_entry(row, column, value))
      entries.add_edge(row, column, *own);
  });
  return detail::with_costs<typename Derived::Scalar>(entries, [&](Eigen::Index row, Eigen::Index column) {
    return detail::whole_entry(row, column, weights(row, column));
  });
}

template <class Derived, class Weights = detail::UnitWeights>
Multigraph general_cost_graph(const Eigen::EigenBase<Derived>& costs, const Weights& weights = {}) {
  return detail::with_costs<typename Derived::Scalar>(
      detail::general_graph_by(costs, [](Eigen::Index row, Eigen::Index column,
                                         auto value) { return detail::cost_entry(row, column, value); }),
      [&](Eigen::Index row, Eigen::Index column) {
        return detail::whole_entry(row, column, weights(row, column));
      });
}

// Gives each edge the entry of its row and column as its colour. In a bipartite graph, a matrix of one column
// gives each row a colour.
template <class Derived>
void set_colours(Multigraph& graph, const Eigen::DenseBase<Derived>& colours) {
  const auto& plain = colours.eval();
  const std::int64_t columns = graph.vertices() - graph.left_vertices();
  const bool is_by_row = graph.is_bipartite() && plain.cols() == 1;
  if (plain.rows() != (graph.is_bipartite() ? graph.left_vertices() : columns) ||
      (!is_by_row && plain.cols() != columns))
    throw InvalidInput("the colours need a row for each of the graph's, and one column or all");
  std::vector<std::int64_t> each;
  each.reserve(graph.edges().size());
  for (const Multigraph::Edge& edge : graph.edges()) {
    const Eigen::Index column = is_by_row ? 0 : edge.v;
    each.push_back(detail::whole_entry(edge.u, column, plain(edge.u, column)));
  }
  graph.set_colours(std::move(each));
}

}  // namespace pinmatch
