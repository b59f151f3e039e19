#include "engine/matching/algebraic/layout.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <array>
#include <cassert>

#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

// Tuning, in field operations. An ordering is tried only if it costs little beside the determinants, and
// Eigen's cannot be interrupted. `scripts/bench spectra` shows the effect on the grid.
constexpr double operations_to_compile_a_product = 60;
constexpr double banded_order_per_edge = 1000;
constexpr double minimum_degree_order_per_edge = 10000;
constexpr double most_degree_for_sparse = 16;     // beyond it the fill is nearly dense
constexpr double most_edges_for_sparse = 0x1p18;  // a fraction of a second in Eigen
constexpr double most_sparse_products = 0x1p27;   // a gigabyte of compiled products

constexpr std::array<std::size_t, 3> most_neighbours{4, 16,
                                                     64};  // of a pivot in the sparse head; the best is taken
constexpr double free_bytes_per_product = 64;  // eight times its size, which leaves room for the matrices

// A matched pair is named by its lower vertex. An order lists the pairs as the matrix has them.
using Order = std::vector<Vertex>;

Vertex pair_of(const Model& model, Vertex vertex) { return std::min(vertex, model.mate[vertex]); }

Order natural_order(const Model& model) {
  Order order;
  for (Vertex vertex = 0; vertex < model.vertices; ++vertex) {
    if (vertex < model.mate[vertex]) order.push_back(vertex);
  }
  return order;
}

// Approximate minimum degree, for trees and for graphs with hubs, which it puts last. The pairs
// in `last` end the order. They are joined to each other first, so that the others are ordered to suit that.
Order minimum_degree_order(const Model& model, std::span<const Vertex> last = {}) {
  const Order pairs = natural_order(model);
  const auto size = static_cast<int>(pairs.size());
  std::vector<int> index(model.vertices);
  for (int i = 0; const Vertex pair : pairs) index[pair] = index[model.mate[pair]] = i++;
  std::vector<Eigen::Triplet<float>> cells;
  cells.reserve(model.edges.size());
  for (const Edge& edge : model.edges) cells.emplace_back(index[edge.u], index[edge.v], 1.0F);
  std::vector<bool> is_last(model.vertices);
  for (std::size_t i = 0; i < last.size(); ++i) {
    is_last[last[i]] = true;
    for (const Vertex other : last.first(i)) cells.emplace_back(index[last[i]], index[other], 1.0F);
  }
  Eigen::SparseMatrix<float> pattern(size, size);
  pattern.setFromTriplets(cells.begin(), cells.end());
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> permutation;
  Eigen::AMDOrdering<int>()(pattern, permutation);
  Order order;
  for (const int i : permutation.indices()) order.push_back(pairs[static_cast<std::size_t>(i)]);
  std::erase_if(order, [&](Vertex pair) { return is_last[pair]; });
  order.insert(order.end(), last.begin(), last.end());
  return order;
}

Layout layout_in_order(const Model& model, const Grid& grid, const Order& order, Run& run) {
  std::vector<std::uint32_t> position(model.vertices);
  for (std::uint32_t rank = 0; rank < order.size(); ++rank) {
    position[order[rank]] = model.bipartite ? rank : 2 * rank;
    position[model.mate[order[rank]]] = model.bipartite ? rank : 2 * rank + 1;
  }
  ProgressPoll poll(run);
  std::vector<algebra::Entry> entries;
  entries.reserve(model.edges.size());
  for (const Edge& edge : model.edges) {
    algebra::Entry entry{position[edge.u], position[edge.v],
                         grid.term_of_edge.empty() ? 0 : grid.term_of_edge[entries.size()]};
    if (!model.bipartite && entry.row < entry.column) std::swap(entry.row, entry.column);
    entries.push_back(entry);
    poll.step();
  }
  algebra::Envelope envelope(model.bipartite ? model.pairs() : model.vertices,
                             model.bipartite ? algebra::Symmetry::none : algebra::Symmetry::skew, entries);
  return {std::move(entries), std::move(envelope)};
}

double cost_of(const algebra::Envelope& envelope, const Grid& grid) {
  return grid.points * envelope.operations() + operations_to_compile_a_product * envelope.head().products();
}

// Gives the layout the best sparse head, if any is better than none.
void add_head(Layout& layout, std::size_t least_core, const Model& model, const Grid& grid, Run& run) {
  for (const std::size_t neighbours : most_neighbours) {
    // The lists of neighbours, at four bytes each, may take a quarter of the free memory.
    if (!run.memory().admits(16 * static_cast<double>(neighbours * model.pairs()))) break;
    algebra::Envelope other(layout.envelope.size(), layout.envelope.symmetry(), layout.entries, neighbours,
                            least_core);
    const bool fits = other.head().products() < std::min(most_sparse_products, run.memory().free_bytes() /
                                                                                   free_bytes_per_product) &&
                      other.stored_cells() < (1U << 31U);
    if (fits && cost_of(other, grid) < cost_of(layout.envelope, grid)) layout.envelope = std::move(other);
  }
}

}  // namespace

// Reverse Cuthill-McKee, for graphs that are long and thin. It also keeps each block together.
Order banded_order(const Model& model, Run& run) {
  const Adjacency adjacency(model, run);
  ProgressPoll poll(run);
  std::vector<std::uint32_t> degrees(model.vertices);
  for (Vertex vertex = 0; vertex < model.vertices; ++vertex) {
    degrees[pair_of(model, vertex)] += static_cast<std::uint32_t>(adjacency[vertex].size());
  }
  Order order;
  std::vector<int> last_search(model.vertices);
  const auto search = [&](Vertex root, int number) {
    last_search[root] = number;
    order.push_back(root);
    for (std::size_t next = order.size() - 1; next < order.size(); ++next) {
      const auto first_new = static_cast<std::ptrdiff_t>(order.size());
      for (const Vertex end : {order[next], model.mate[order[next]]}) {
        for (const auto link : adjacency[end]) {
          const Vertex pair = pair_of(model, link.to);
          if (std::exchange(last_search[pair], number) != number) order.push_back(pair);
        }
      }
      std::sort(order.begin() + first_new, order.end(),
                [&](Vertex a, Vertex b) { return std::pair(degrees[a], a) < std::pair(degrees[b], b); });
      poll.step(4 * std::size_t{degrees[order[next]]});
    }
  };
  for (const Vertex pair : natural_order(model)) {
    if (last_search[pair] != 0) continue;
    // The second search starts where the first ended, which is near an end of the graph.
    const std::size_t done = order.size();
    search(pair, 1);
    const Vertex far = order.back();
    order.resize(done);
    search(far, 2);
  }
  std::reverse(order.begin(), order.end());
  return order;
}

Layout make_layout(const Model& model, const Grid& grid, Storage storage, Run& run) {
  assert(model.mate.size() == model.vertices);
  Layout best = layout_in_order(model, grid, natural_order(model), run);
  if (!run.switches().reorders)
    return {std::move(best.entries),
            algebra::Envelope::dense(best.envelope.size(), best.envelope.symmetry())};
  const auto cost = [&](const algebra::Envelope& envelope) { return cost_of(envelope, grid); };
  const auto consider = [&](Layout other) {
    if (cost(other.envelope) < cost(best.envelope)) best = std::move(other);
  };

  const auto edges = static_cast<double>(model.edges.size());
  const auto pairs = static_cast<double>(model.pairs());
  if (cost(best.envelope) > banded_order_per_edge * edges && 2 * edges < pairs * pairs) {
    consider(layout_in_order(model, grid, banded_order(model, run), run));
  }
  if (cost(best.envelope) > minimum_degree_order_per_edge * edges && is_sparse(model)) {
    Layout sparse = layout_in_order(model, grid, minimum_degree_order(model), run);
    if (storage != Storage::envelope) add_head(sparse, 0, model, grid, run);
    consider(std::move(sparse));
  }
  return best;
}

bool is_sparse(const Model& model) {
  return static_cast<double>(model.edges.size()) <
         std::min(most_degree_for_sparse * static_cast<double>(model.pairs()), most_edges_for_sparse);
}

Layout layout_ending_with(std::span<const Vertex> last, const Model& model, const Grid& grid, Run& run) {
  Layout layout = layout_in_order(model, grid, minimum_degree_order(model, last), run);
  add_head(layout, last.size() * (model.bipartite ? 1 : 2), model, grid, run);
  return layout;
}

}  // namespace pinmatch::engine
