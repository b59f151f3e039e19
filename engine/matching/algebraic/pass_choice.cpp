#include "engine/matching/algebraic/pass_choice.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "algebra/windows.hpp"
#include "engine/matching/algebraic/execution.hpp"

namespace pinmatch::engine {
namespace {

// Tuning, in field operations. These choose the window, so they can change a witness. To measure them again,
// time `solve --method algebraic` with and without `--decide`.
constexpr double most_stored_bytes = 0x1p30;  // more would save few passes, and is slow to page in
constexpr double operations_per_pass = 3e5;   // to choose a prime and its roots
constexpr double operations_per_edge = 400;   // to presolve and lay out the model again
constexpr double operations_per_block = 8;    // a product of two 2 x 2 blocks
constexpr double operations_per_pivot = 16;   // for each block of a window, which is out of the cache
constexpr double failure_per_pass = 0.01;   // the accepted chance of a singular matrix, which costs only time
constexpr double share_of_separator = 0.4;  // the rest goes to the two parts' spectra and witnesses
constexpr std::size_t least_pairs_dissected = 128;
constexpr std::size_t most_pairs_in_window =
    1024;  // of a separator and its neighbours, which the order joins

// Weighs the cost of a larger window against the passes that it saves.
class WindowChooser {
 public:
  WindowChooser(const Model& model, const Workload& workload, const Run& run)
      : model_(&model),
        workload_(&workload),
        room_(std::min(most_stored_bytes, (run.memory().free_bytes() - shared_bytes(workload) -
                                           bytes_per_thread(workload, algebra::max_lanes)) /
                                              2)),
        per_point_(workload.operations_per_point(Scheme::lanes) +
                   (operations_per_pass + operations_per_edge * static_cast<double>(model.edges.size())) /
                       workload.grid.points) {}

  // Any corner of a plain envelope.
  WindowChoice in_envelope() const {
    const algebra::EnvelopeView envelope = workload_->layout.envelope.view();
    WindowChoice best{};
    std::size_t rows = 0;
    double upper_blocks = 0;
    for (std::size_t columns = 1; columns <= envelope.lines; ++columns) {
      for (; rows < envelope.lines - envelope.lower.first[envelope.lines - columns]; ++rows) {
        const std::size_t line = envelope.lines - 1 - rows;
        upper_blocks += static_cast<double>(envelope.upper.reach[line] - line);
      }
      const algebra::WindowShape shape{rows, columns};
      if (columns == 1) best = {shape, 2, 0, share_of(1), per_point_ + solves(shape, upper_blocks)};
      const WindowChoice other =
          stored(shape, 2 * columns, upper_blocks,
                 share_of(static_cast<double>(model_->bipartite ? 2 * columns : columns)));
      if (other.stored_bytes > room_) break;
      if (is_better(other, best)) best = other;
    }
    return best;
  }

  // For the rows of `pairs` pairs of a separator, which with their neighbours are `around`.
  std::optional<WindowChoice> on_separator(std::size_t pairs, std::size_t around,
                                           std::size_t separator) const {
    // The last block may be half padding.
    const auto blocks = [&](std::size_t count) {
      return model_->bipartite ? std::min(count / 2 + 1, workload_->layout.envelope.lines()) : count;
    };
    const algebra::WindowShape shape{blocks(around), blocks(model_->bipartite ? pairs : around)};
    const auto side = static_cast<double>(shape.row_blocks);
    const double share =
        std::max(share_of(static_cast<double>(pairs)),
                 share_of_separator * static_cast<double>(pairs) / static_cast<double>(separator));
    const WindowChoice window = stored(shape, model_->bipartite ? pairs : 2 * pairs, side * side / 2, share);
    return window.stored_bytes <= room_ ? std::optional(window) : std::nullopt;
  }

  static bool is_better(const WindowChoice& a, const WindowChoice& b) {
    return a.operations / a.share < b.operations / b.share;
  }

 private:
  // The work is the cube of the size times the points, and each axis shrinks with the size.
  double share_of(double edges) const {
    const double left = std::max(0.0, 1 - edges / static_cast<double>(model_->pairs()));
    double power = left * left;
    for (std::size_t axis = 0; axis <= workload_->grid.orders.size(); ++axis) power *= left;
    return 1 - power;
  }

  static double solves(algebra::WindowShape shape, double upper_blocks) {
    const auto c = static_cast<double>(shape.column_blocks);
    return operations_per_block * c * (upper_blocks + c * c / 6 + 2 * static_cast<double>(shape.row_blocks));
  }

  WindowChoice stored(algebra::WindowShape shape, std::size_t rows, double upper_blocks, double share) const {
    const auto cells = static_cast<double>(shape.row_blocks * shape.column_blocks);
    return {shape, rows,
            (workload_->grid.points + algebra::max_lanes) * (algebra::Windows::bytes_per_point(shape) + 8),
            share,
            per_point_ + solves(shape, upper_blocks) +
                operations_per_pivot * cells * (static_cast<double>(rows) / 2 + 2)};
  }

  const Model* model_;
  const Workload* workload_;
  double room_;
  double per_point_;
};

Plan plan_for(Workload workload, Run& run) {
  const double failure_per_point = failure_per_pass / workload.grid.points;
  return make_plan(std::move(workload), failure_per_point, run.switches().witness_prime_bits, run);
}

// A few matched pairs whose rows separate a sparse graph: once each of those rows has its edge, the rest
// falls into two parts of similar size. A pair is given by its lower vertex, which in a bipartite graph is
// its only row. It is the smallest separator that a cut near the middle of the banded order gives.
//
// Cut c lies before rank c. A pair is in its separator if c is in (lowest, highest].
std::vector<Vertex> find_separator(const Model& model, Run& run) {
  const std::vector<Vertex> order = banded_order(model, run);
  std::vector<std::size_t> rank(model.vertices);
  for (std::size_t i = 0; i < order.size(); ++i) rank[order[i]] = rank[model.mate[order[i]]] = i;
  std::vector<std::size_t> lowest(order.size());
  std::iota(lowest.begin(), lowest.end(), 0U);
  std::vector<std::size_t> highest = lowest;
  for (const Edge& edge : model.edges) {
    // Each edge across the cut needs one of its ends: its row, or in a general graph the earlier one.
    const std::size_t own = model.bipartite ? rank[edge.u] : std::min(rank[edge.u], rank[edge.v]);
    lowest[own] = std::min({lowest[own], rank[edge.u], rank[edge.v]});
    highest[own] = std::max({highest[own], rank[edge.u], rank[edge.v]});
  }
  std::vector<std::int64_t> sizes(order.size() + 1);
  for (std::size_t i = 0; i < order.size(); ++i) {
    ++sizes[lowest[i] + 1];
    --sizes[highest[i] + 1];
  }
  std::partial_sum(sizes.begin(), sizes.end(), sizes.begin());
  const std::size_t middle = order.size() / 2;
  std::size_t cut = middle;
  for (std::size_t distance = 1; distance <= order.size() / 10; ++distance) {
    for (const std::size_t other : {middle - distance, middle + distance})
      cut = sizes[other] < sizes[cut] ? other : cut;
  }
  std::vector<Vertex> separator;
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (lowest[i] < cut && cut <= highest[i]) separator.push_back(order[i]);
  }
  return separator;
}

// The other pairs that the edges of these pairs' rows lead to, followed by these.
std::vector<Vertex> after_neighbours(std::span<const Vertex> pairs, const Model& model,
                                     const Adjacency& adjacency) {
  std::vector<Vertex> all;
  const auto add_neighbours = [&](Vertex row) {
    for (const auto link : adjacency[row]) all.push_back(std::min(link.to, model.mate[link.to]));
  };
  for (const Vertex pair : pairs) {
    add_neighbours(pair);
    if (!model.bipartite) add_neighbours(model.mate[pair]);
  }
  std::vector<Vertex> own(pairs.begin(), pairs.end());
  std::ranges::sort(own);
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  std::erase_if(all, [&](Vertex pair) { return std::ranges::binary_search(own, pair); });
  all.insert(all.end(), pairs.begin(), pairs.end());
  return all;
}

// The part of the separator is chosen by the costs of the usual sparse layout, since its own is not known
// yet.
std::optional<PassChoice> dissecting_pass(const Model& model, const Grid& grid, Run& run) {
  const std::vector<Vertex> separator = find_separator(model, run);
  const Adjacency adjacency(model, run);
  std::optional<WindowChoice> best;
  std::vector<Vertex> last;
  std::size_t pairs = 0;
  {
    const Workload usual(grid, make_layout(model, grid, Storage::envelope_or_sparse, run));
    const WindowChooser chooser(model, usual, run);
    for (std::size_t count = separator.size(); count > 0; count = count * 3 / 4) {
      std::vector<Vertex> around = after_neighbours(std::span(separator).first(count), model, adjacency);
      const std::optional<WindowChoice> window = chooser.on_separator(count, around.size(), separator.size());
      if (!window || around.size() > most_pairs_in_window ||
          (best && !WindowChooser::is_better(*window, *best)))
        continue;
      best = window;
      last = std::move(around);
      pairs = count;
    }
  }
  if (!best) return std::nullopt;
  Workload workload(grid, layout_ending_with(last, model, grid, run));
  best = WindowChooser(model, workload, run).on_separator(pairs, last.size(), separator.size());
  if (!best) return std::nullopt;
  return PassChoice{plan_for(std::move(workload), run), *best, true};
}

}  // namespace

bool suits_dissection(const Model& model) {
  return model.pairs() >= least_pairs_dissected && is_sparse(model);
}

PassChoice choose_pass(const Model& model, Grid grid, Run& run) {
  std::optional<PassChoice> dissecting =
      suits_dissection(model) && run.switches().reorders ? dissecting_pass(model, grid, run) : std::nullopt;
  Workload workload(model, std::move(grid), Storage::envelope, run);
  const WindowChoice window = WindowChooser(model, workload, run).in_envelope();
  if (dissecting && WindowChooser::is_better(dissecting->window, window)) return std::move(*dissecting);
  return {plan_for(std::move(workload), run), window, false};
}

}  // namespace pinmatch::engine
