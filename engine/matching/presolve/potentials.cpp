#include "engine/matching/presolve/potentials.hpp"

#include <algorithm>
#include <cassert>
#include <functional>
#include <utility>

#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

// The Hungarian method by shortest augmenting paths. In a general graph every vertex is both a row and a
// column: perfect matchings of that double cover are the fractional ones of the graph.
class Assignment {
 public:
  Assignment(const Problem& problem, const Adjacency& adjacency, std::span<const std::int64_t> weights,
             int sign, Run& run)
      : adjacency_(&adjacency),
        weights_(weights),
        negated_(sign < 0),
        scale_(problem.bipartite ? 2 : 1),
        poll_(run),
        row_dual_(problem.vertices),
        column_dual_(problem.vertices),
        row_of_(problem.vertices, no_vertex),
        column_of_(problem.vertices, no_vertex),
        distance_(problem.vertices, infinite),
        reached_from_(problem.vertices) {
    const Vertex rows = problem.bipartite ? problem.vertices / 2 : problem.vertices;
    for (Vertex column = problem.vertices - rows; column < problem.vertices; ++column) {
      column_dual_[column] = infinite;
      for (const auto link : adjacency[column])
        column_dual_[column] = std::min(column_dual_[column], cost(link));
      poll_.step(adjacency[column].size());
    }
    for (Vertex row = 0; row < rows; ++row) start_row(row);
    for (Vertex row = rows; row-- > 0;) {
      if (column_of_[row] == no_vertex) free_rows_.push_back(row);
    }
    for (Vertex vertex = 0; vertex < problem.vertices; ++vertex) total_ += potential(vertex);
  }

  // The duals are feasible throughout, so they bound the optimum wherever this stops.
  template <class Predicate>
  void improve_while(Predicate is_worthwhile) {
    for (; !free_rows_.empty() && is_worthwhile(); free_rows_.pop_back()) augment(free_rows_.back());
  }

  // Doubled, as in Duals.
  Wide potential(Vertex vertex) const { return scale_ * (row_dual_[vertex] + column_dual_[vertex]); }
  Wide total() const { return total_; }
  std::uint64_t steps() const { return steps_; }

  // A guess at how much the total has yet to rise.
  Wide likely_rise() const { return 4 * scale_ * longest_ * static_cast<Wide>(free_rows_.size()); }

 private:
  using Label = std::pair<Wide, Vertex>;
  static constexpr Wide infinite = Wide{1} << 120U;

  Wide cost(Adjacency::Link link) const {
    return negated_ ? -Wide{weights_[link.edge]} : Wide{weights_[link.edge]};
  }

  // Makes the row's cheapest edges tight, and takes one if its column is free.
  void start_row(Vertex row) {
    Wide least = infinite;
    for (const auto link : (*adjacency_)[row]) least = std::min(least, cost(link) - column_dual_[link.to]);
    row_dual_[row] = least;
    poll_.step(2 * (*adjacency_)[row].size());
    for (const auto link : (*adjacency_)[row]) {
      if (row_of_[link.to] != no_vertex || cost(link) - column_dual_[link.to] != least) continue;
      row_of_[link.to] = row;
      column_of_[row] = link.to;
      return;
    }
  }

  // Relaxes the row's edges. Returns a free column that is no further than the row itself, if it sees one.
  Vertex scan(Vertex row, Wide row_distance) {
    poll_.step(4 * (*adjacency_)[row].size());
    steps_ += (*adjacency_)[row].size() + 16;
    const Wide start = row_distance - row_dual_[row];
    for (const auto link : (*adjacency_)[row]) {
      const Wide distance = start + cost(link) - column_dual_[link.to];
      assert(distance >= row_distance);  // the duals are feasible
      if (distance >= distance_[link.to]) continue;
      if (distance_[link.to] == infinite) reached_.push_back(link.to);
      distance_[link.to] = distance;
      reached_from_[link.to] = row;
      if (distance != row_distance) {
        heap_.emplace_back(distance, link.to);
        std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
      } else if (row_of_[link.to] == no_vertex) {
        return link.to;
      } else {
        level_.push_back(link.to);
      }
    }
    return no_vertex;
  }

  // Ties are common with small weights. Those at the current distance bypass the heap, first in first out.
  Vertex nearest_column() {
    if (level_head_ < level_.size()) return level_[level_head_++];
    while (true) {
      std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
      const auto [distance, column] = heap_.back();
      heap_.pop_back();
      if (distance == distance_[column]) return column;
    }
  }

  void augment(Vertex root) {
    Vertex end = scan(root, 0);
    while (end == no_vertex) {
      const Vertex column = nearest_column();
      end = row_of_[column] == no_vertex ? column : scan(row_of_[column], distance_[column]);
    }
    const Wide length = distance_[end];
    row_dual_[root] += length;
    total_ += scale_ * length;
    longest_ = std::max(longest_, length);
    for (const Vertex column : reached_) {
      const Wide gain = length - std::exchange(distance_[column], infinite);
      if (gain <= 0) continue;
      column_dual_[column] -= gain;
      row_dual_[row_of_[column]] += gain;
    }
    while (end != no_vertex) {
      const Vertex row = row_of_[end] = reached_from_[end];
      end = std::exchange(column_of_[row], end);
    }
    reached_.clear();
    heap_.clear();
    level_.clear();
    level_head_ = 0;
  }

  const Adjacency* adjacency_;
  std::span<const std::int64_t> weights_;
  bool negated_;
  Wide scale_;
  Wide total_ = 0;
  Wide longest_ = 0;
  std::uint64_t steps_ = 0;
  std::vector<Vertex> free_rows_;
  ProgressPoll poll_;
  std::vector<Wide> row_dual_;
  std::vector<Wide> column_dual_;
  std::vector<Vertex> row_of_;
  std::vector<Vertex> column_of_;
  std::vector<Wide> distance_;
  std::vector<Vertex> reached_from_;
  std::vector<Vertex> reached_;
  std::vector<Label> heap_;
  std::vector<Vertex> level_;
  std::size_t level_head_ = 0;
};

// The least integer that is at least doubled / 2 and congruent to `base` modulo `step`.
Wide round_up(Wide doubled, Wide base, Wide step) {
  const Wide least = doubled / 2 + (doubled % 2 > 0 ? 1 : 0);
  return least + problems::residue(base - least, step);
}

void divide_by_step(Lattice& lattice, std::span<const std::int64_t> weights, ProgressPoll& poll) {
  if (lattice.step == 1) {
    // Nothing to divide by, and the weights as they are have fewer distinct values.
    lattice.base = 0;
    std::copy(weights.begin(), weights.end(), lattice.units.begin());
  } else if (lattice.step != 0) {
    for (Wide& units : lattice.units) {
      units /= lattice.step;
      poll.step(4);
    }
  }
}

}  // namespace

Lattice find_lattice(const Problem& problem, const Adjacency& adjacency,
                     std::span<const std::int64_t> weights, Run& run) {
  ProgressPoll poll(run);
  Lattice lattice{0, 0, std::vector<Wide>(weights.size())};
  std::vector<Wide> potential(problem.vertices);
  std::vector<int> side(problem.vertices);  // 1 or -1 by depth in the forest; 0 until reached
  std::vector<Vertex> tree;
  for (Vertex root = 0; root < problem.vertices && lattice.step != 1; ++root) {
    if (side[root] != 0) continue;
    side[root] = 1;
    tree.assign(1, root);
    // Adding t to one side and -t to the other keeps the forest at zero. It moves an edge within a side by
    // 2t, which zeroes the first such edge, and the total by a whole number, as the part has an even size.
    std::optional<Wide> double_shift;
    Wide imbalance = 0;
    for (std::size_t next = 0; next < tree.size() && lattice.step != 1; ++next) {
      const Vertex vertex = tree[next];
      lattice.base += potential[vertex];
      imbalance += side[vertex];
      for (const auto [to, edge] : adjacency[vertex]) {
        if (side[to] == 0) {
          side[to] = -side[vertex];
          potential[to] = weights[edge] - potential[vertex];
          tree.push_back(to);
        }
        Wide rest = weights[edge] - potential[vertex] - potential[to];
        if (side[to] == side[vertex]) {
          if (!double_shift) double_shift = side[to] * rest;
          rest -= side[to] * *double_shift;
        }
        lattice.units[edge] = rest;
        if (lattice.step != 1 && rest != 0) lattice.step = problems::gcd(rest, lattice.step);
        poll.step(4);
      }
    }
    lattice.base += double_shift.value_or(0) * (imbalance / 2);
  }
  divide_by_step(lattice, weights, poll);
  return lattice;
}

Extremes find_extremes(const Problem& problem, const Adjacency& adjacency,
                       std::span<const std::int64_t> weights, const Lattice& lattice,
                       std::optional<Wide> target, Run& run) {
  // Tuning: a tenth of a second for each end, and after that only for a target in the nearest eighth of the
  // range. To measure these again, compare the points and the time of `inspect --graph --target` on a dense
  // graph of 1,000 pairs.
  constexpr std::uint64_t free_steps = std::uint64_t{1} << 24U;
  constexpr Wide near_fraction = 8;
  assert(lattice.step != 0);
  Assignment light(problem, adjacency, weights, 1, run);
  Assignment heavy(problem, adjacency, weights, -1, run);
  const auto width = [&] { return -heavy.total() - light.total(); };
  const auto gap = [&](const Assignment& side) {
    return target ? (&side == &light ? 2 : -2) * *target - side.total() : width() / 2;
  };
  const auto is_open = [&] { return gap(light) >= 0 && gap(heavy) >= 0; };
  for (Assignment* side : {&light, &heavy})
    side->improve_while([&] { return side->steps() < free_steps && is_open(); });
  // On a large graph the last rows take most of the time. They matter only to a target near that end.
  for (Assignment* side : {&light, &heavy}) {
    side->improve_while(
        [&] { return is_open() && gap(*side) <= std::max(width() / near_fraction, side->likely_rise()); });
  }

  Extremes extremes{{1, light.total(), {}},
                    {-1, heavy.total(), {}},
                    round_up(light.total(), lattice.base, lattice.step),
                    -round_up(heavy.total(), -lattice.base, lattice.step)};
  extremes.light.potentials.reserve(problem.vertices);
  extremes.heavy.potentials.reserve(problem.vertices);
  for (Vertex vertex = 0; vertex < problem.vertices; ++vertex) {
    extremes.light.potentials.push_back(light.potential(vertex));
    extremes.heavy.potentials.push_back(heavy.potential(vertex));
  }
  return extremes;
}

std::vector<std::int64_t> values_of(const Problem& problem) {
  std::vector<std::int64_t> values;
  values.reserve(problem.edges.size());
  for (const Edge& edge : problem.edges) values.push_back(edge.value);
  return values;
}

}  // namespace pinmatch::engine
