#include "reductions/covering_to_matching.hpp"

#include <algorithm>

#include "problems/prefix_bound.hpp"
#include "reductions/schedule_builder.hpp"

namespace pinmatch::reductions {
namespace {

// How far a gap may exceed its frequency, within [-1, 2n].
std::int64_t largest_excess(const Covering& covering, EdgeSet edges) {
  const std::int64_t unlimited = 2 * covering.agents();
  if (edges == EdgeSet::all) return unlimited;
  return static_cast<std::int64_t>(std::clamp<problems::Wide>(problems::slack(covering), -1, unlimited));
}

// Pairs of a first and a second slot that are at least `gap` apart.
std::int64_t pairs_apart(std::int64_t n, std::int64_t gap) {
  if (gap >= 2 * n) return 0;
  return gap > n ? (2 * n - gap) * (2 * n - gap + 1) / 2 : n * n - gap * (gap - 1) / 2;
}

}  // namespace

double count_edges(const Covering& covering, EdgeSet edges) {
  const std::int64_t n = covering.agents();
  const std::int64_t excess = largest_excess(covering, edges);
  double count = 0;
  for (const Covering::Group& group : covering.groups()) {
    if (group.frequency >= 2 * n) break;
    count +=
        static_cast<double>(pairs_apart(n, group.frequency) - pairs_apart(n, group.frequency + excess + 1));
  }
  return count;
}

CoveringGraph covering_to_matching(const Covering& covering, EdgeSet edges,
                                   const std::function<void(double)>& on_edges, const Prices* prices) {
  const std::int64_t n = covering.agents();
  const std::int64_t excess = largest_excess(covering, edges);
  CoveringGraph image{Multigraph::bipartite(n, n), {}};
  std::int64_t colour = 0;
  for (const auto [frequency, count] : covering.groups()) {
    image.digits.by_colour[colour] = count;
    for (std::int64_t u = 0; u < n && frequency < 2 * n - u; ++u) {
      const std::int64_t exact = u + frequency - n;  // the right vertex at distance `frequency`
      const std::int64_t begin = std::max<std::int64_t>(exact, 0);
      const std::int64_t end = std::clamp(exact + excess + 1, begin, n);
      for (std::int64_t v = begin; v < end; ++v) {
        const Pair pair{static_cast<Group>(colour), static_cast<Depth>(n - 1 - u), static_cast<Depth>(v)};
        if (prices == nullptr || prices->excess(pair) <= prices->slack) image.graph.add_edge(u, v, colour);
      }
      if (on_edges) on_edges(static_cast<double>(end - begin));
    }
    ++colour;
  }
  return image;
}

Schedule matching_to_schedule(const Covering& covering, const Multigraph& graph, const Matching& matching) {
  ScheduleBuilder builder(covering);
  for (const std::size_t index : matching) {
    const Multigraph::Edge& edge = graph.edges()[index];
    builder.place(static_cast<std::size_t>(edge.value), static_cast<std::size_t>(edge.u),
                  static_cast<std::size_t>(covering.agents() + edge.v));
  }
  return std::move(builder).finish();
}

}  // namespace pinmatch::reductions
