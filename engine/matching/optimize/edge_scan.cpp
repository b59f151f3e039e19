#include "engine/matching/optimize/edge_scan.hpp"

#include <algorithm>
#include <cmath>

namespace pinmatch::engine {
namespace {

constexpr std::size_t most_kinds_apart = 16;  // with more colours, the lists would be most of the graph

// Calls `visit` with the index, the ends and the reduced cost of each edge but the loops, as far as the
// potentials give that.
template <class Number, bool has_rows, class Visit>
void scan_as(const Model& model, const Tariff& tariff, std::span<const Wide> wide_potentials, Run& run,
             Visit visit) {
  constexpr std::size_t block = 1U << 14U;
  const Multigraph& graph = model.graph();
  const std::vector<Number> potentials(wide_potentials.begin(), wide_potentials.end());
  const auto doubled = [&](std::uint32_t row) {
    return row == Model::no_row ? 0 : static_cast<Number>(2 * tariff.multipliers[row]);
  };
  const auto per_cost = static_cast<Number>(2 * tariff.scale * model.sign());
  const Number per_weight = doubled(model.weight_row());
  std::vector<Number> by_row{doubled(model.size_row())};  // after that of no row
  for (std::uint32_t row = 0; row < model.colour_rows(); ++row)
    by_row.push_back(by_row.front() + doubled(row));
  const Vertex left = model.left();
  const std::span<const Multigraph::Edge> edges = graph.edges();
  ProgressPoll poll(run);
  for (std::size_t first = 0; first < edges.size(); first += block, poll.step(block)) {
    const auto end = static_cast<std::uint32_t>(std::min(first + block, edges.size()));
    for (auto index = static_cast<std::uint32_t>(first); index < end; ++index) {
      const auto u = static_cast<Vertex>(edges[index].u);
      const Vertex v = left + static_cast<Vertex>(edges[index].v);
      Number reduced = per_cost * graph.cost(index) - potentials[u] - potentials[v];
      if constexpr (has_rows)
        reduced += per_weight * edges[index].value + by_row[model.colour_row(index) + 1];
      if (u != v) visit(index, u, v, reduced);
    }
  }
}

template <class Visit>
void scan_edges(const Model& model, const Tariff& tariff, std::span<const Wide> potentials, Run& run,
                Visit visit) {
  Wide largest = model.largest_price(tariff);
  for (const Wide potential : potentials) largest = std::max({largest, potential, -potential});
  if (largest >= Wide{1} << 60U) return scan_as<Wide, true>(model, tariff, potentials, run, visit);
  tariff.multipliers.empty() ? scan_as<std::int64_t, false>(model, tariff, potentials, run, visit)
                             : scan_as<std::int64_t, true>(model, tariff, potentials, run, visit);
}

Tariff plain_tariff(const Model& model) { return {1, std::vector<Wide>(model.intervals().size())}; }

// For each of some groups, the few edges with the least keys.
class Shortlists {
 public:
  Shortlists(std::size_t groups, std::size_t length)
      : length_(length), worst_(groups, HUGE_VAL), entries_(groups * length) {}

  void offer(std::size_t group, double key, std::uint32_t edge) {
    if (key < worst_[group]) insert(group, key, edge);
  }

  std::vector<std::uint32_t> edges() const {
    std::vector<std::uint32_t> all;
    for (const Entry& entry : entries_) {
      if (entry.key != HUGE_VAL) all.push_back(entry.edge);
    }
    return all;
  }

 private:
  struct Entry {
    double key = HUGE_VAL;
    std::uint32_t edge = 0;
  };

  void insert(std::size_t group, double key, std::uint32_t edge) {
    Entry* const list = &entries_[group * length_];
    std::size_t place = length_ - 1;
    for (; place > 0 && list[place - 1].key > key; --place) list[place] = list[place - 1];
    list[place] = {key, edge};
    worst_[group] = list[length_ - 1].key;
  }

  std::size_t length_;
  std::vector<double> worst_;
  std::vector<Entry> entries_;
};

// Among equal costs, the first edges of all vertices would lead to the same few others.
double key_of(double reduced_cost, std::uint32_t edge) {
  const std::uint32_t hash = edge * 0x9e3779b1U;
  return reduced_cost + static_cast<double>((hash ^ hash >> 15U) * 0x85ebca6bU) * 0x1p-32;
}

double key_of(std::int64_t reduced_cost, std::uint32_t edge) {
  return key_of(static_cast<double>(reduced_cost), edge);
}
double key_of(Wide reduced_cost, std::uint32_t edge) { return key_of(to_double(reduced_cost), edge); }

}  // namespace

std::vector<std::uint32_t> cheap_edges(const Model& model, std::span<const Wide> potentials,
                                       std::size_t for_each_vertex, Run& run) {
  const auto vertices = static_cast<std::size_t>(model.graph().vertices());
  const std::size_t kinds = model.colour_rows() < most_kinds_apart ? model.colour_rows() + 1 : 1;
  Shortlists lists(vertices * kinds, std::max<std::size_t>(1, (for_each_vertex + kinds / 2 + 1) / kinds));
  scan_edges(model, plain_tariff(model), potentials, run,
             [&](std::uint32_t edge, Vertex u, Vertex v, auto reduced) {
               const std::size_t kind = kinds == 1 ? 0 : model.colour_row(edge) + 1;
               const double key = key_of(reduced, edge);
               lists.offer(u * kinds + kind, key, edge);
               lists.offer(v * kinds + kind, key, edge);
             });
  return lists.edges();
}

void fit_side(const Model& model, bool is_left, const std::vector<bool>& known, std::vector<Wide>& potentials,
              Run& run) {
  std::vector<double> least(potentials.size(), HUGE_VAL);
  const std::vector<std::uint8_t> is_known(known.begin(), known.end());
  scan_edges(model, plain_tariff(model), potentials, run,
             [&](std::uint32_t /*edge*/, Vertex u, Vertex v, auto reduced) {
               if (is_known[is_left ? v : u] != 0)
                 least[is_left ? u : v] = std::min(least[is_left ? u : v], static_cast<double>(reduced));
             });
  for (std::size_t vertex = 0; vertex < least.size(); ++vertex) {
    if (least[vertex] != HUGE_VAL) potentials[vertex] += static_cast<Wide>(least[vertex]);
  }
}

std::vector<std::uint32_t> violated_edges(const Model& model, const Pricing& pricing,
                                          std::size_t for_each_vertex, Run& run) {
  const problems::SharedPrices shared(pricing.duals.sets);
  Shortlists lists(pricing.duals.potentials.size(), for_each_vertex);
  scan_edges(model, pricing.tariff, pricing.duals.potentials, run,
             [&](std::uint32_t edge, Vertex u, Vertex v, auto reduced) {
               if (reduced >= 0) return;
               const Wide whole = reduced + shared(u, v);
               if (whole >= 0) return;
               const double key = key_of(whole, edge);
               lists.offer(u, key, edge);
               lists.offer(v, key, edge);
             });
  return lists.edges();
}

std::vector<RatedEdge> edges_within_slack(const Model& model, const Pricing& pricing, Wide slack, Run& run) {
  const problems::SharedPrices shared(pricing.duals.sets);
  std::vector<RatedEdge> edges;
  scan_edges(model, pricing.tariff, pricing.duals.potentials, run,
             [&](std::uint32_t edge, Vertex u, Vertex v, auto reduced) {
               if (reduced > slack) return;
               if (const Wide whole = reduced + shared(u, v); whole <= slack) edges.push_back({whole, edge});
             });
  return edges;
}

}  // namespace pinmatch::engine
