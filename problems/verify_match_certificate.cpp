// Checks that no perfect matching meets a goal. The invariant is that a matching which does has only edges
// that no step has ruled out.
#include <algorithm>
#include <numeric>
#include <optional>
#include <string>
#include <utility>

#include "pinmatch/match_certificate.hpp"
#include "problems/nested_sets.hpp"
#include "problems/wide.hpp"
#include "problems/wording.hpp"

namespace pinmatch {
namespace {

using problems::to_text;
using problems::Wide;

class Refuter {
 public:
  Refuter(const Multigraph& graph, std::optional<Weight> weight, const Counts& counts)
      : graph_(&graph), weight_(weight), counts_(&counts), is_out_(graph.edges().size()) {}

  Verification check(const MatchCertificate& certificate) {
    if (certificate.steps.empty()) return {"the certificate has no step"};
    for (std::size_t index = 0; index < certificate.steps.size(); ++index) {
      const std::string fault = check_step(certificate.steps[index], index + 1 == certificate.steps.size());
      if (fault.empty()) continue;
      return {certificate.steps.size() == 1 ? fault : "step " + std::to_string(index + 1) + ": " + fault};
    }
    return {};
  }

 private:
  using Step = MatchCertificate::Step;
  using Fault = std::string;  // empty if there is none

  // There are fewer than 2^28 vertices, so no sum of such numbers overflows, and nor does a set's price times
  // its size. Products of two given numbers are checked.
  static constexpr Wide largest = Wide{1} << 96U;
  static constexpr Wide largest_sum = Wide{1} << 124U;
  static constexpr const char* too_large = "its numbers are too large to check";

  static bool is_within(Wide value, Wide limit) { return -limit <= value && value <= limit; }

  std::size_t vertices() const { return static_cast<std::size_t>(graph_->vertices()); }

  Fault check_step(const Step& step, bool is_last) {
    using Kind = MatchCertificate::Kind;
    if (step.kind == Kind::size) return check_size();
    if (step.kind == Kind::barrier) return check_barrier(step.barrier);
    if (step.kind != Kind::prices && step.kind != Kind::congruence) return "its kind is unknown";
    Wide slack = 0;
    if (Fault fault = find_slack(step, slack); !fault.empty()) return fault;
    return step.kind == Kind::prices ? check_prices(step, slack, is_last) : check_congruence(step, slack);
  }

  // Calls `visit` with the index and the ends of each edge that is left, until it gives a fault.
  template <class Visit>
  Fault for_each_edge(Visit visit) const {
    for (std::size_t index = 0; index < is_out_.size(); ++index) {
      const auto u = static_cast<std::size_t>(graph_->edges()[index].u);
      const auto v = static_cast<std::size_t>(graph_->left_vertices() + graph_->edges()[index].v);
      if (u == v || is_out_[index]) continue;
      if (const char* fault = visit(index, u, v))
        return "edge " + std::to_string(index) + ", counting from 0, " + fault;
    }
    return {};
  }

  Fault check_size() const {
    const std::int64_t pairs = graph_->vertices() / 2;
    Wide total = 0;
    for (const auto& [colour, count] : counts_->by_colour) total += count;
    const bool is_lopsided = graph_->is_bipartite() && graph_->left_vertices() != pairs;
    if (is_lopsided || graph_->vertices() % 2 != 0 || std::ssize(graph_->edges()) < pairs || total > pairs)
      return {};
    std::map<std::int64_t, std::int64_t> lacking = counts_->by_colour;
    for (const Multigraph::Edge& edge : graph_->edges()) {
      if (const auto colour = lacking.find(edge.value); colour != lacking.end() && colour->second > 0)
        --colour->second;
    }
    if (std::ranges::any_of(lacking, [](const auto& colour) { return colour.second > 0; })) return {};
    return "the numbers of vertices and edges allow the goal";
  }

  // Each part of odd size has a vertex that is matched into the barrier (Tutte).
  Fault check_barrier(const std::vector<std::int64_t>& barrier) const {
    std::vector<bool> is_removed(vertices());
    for (const std::int64_t vertex : barrier) {
      if (vertex < 0 || vertex >= graph_->vertices()) return "there is no vertex " + std::to_string(vertex);
      is_removed[static_cast<std::size_t>(vertex)] = true;
    }
    std::vector<std::uint32_t> root(vertices());
    std::iota(root.begin(), root.end(), 0U);
    const auto find = [&](std::size_t vertex) {
      while (root[vertex] != vertex) vertex = root[vertex] = root[root[vertex]];
      return static_cast<std::uint32_t>(vertex);
    };
    for_each_edge([&](std::size_t /*index*/, std::size_t u, std::size_t v) {
      if (!is_removed[u] && !is_removed[v]) root[find(u)] = find(v);
      return nullptr;
    });
    std::vector<bool> is_odd(vertices());
    for (std::size_t vertex = 0; vertex < vertices(); ++vertex) {
      if (!is_removed[vertex]) is_odd[find(vertex)].flip();
    }
    const std::int64_t parts = std::count(is_odd.begin(), is_odd.end(), true);
    if (parts > std::ssize(barrier)) return {};
    return "the barrier has the size " + std::to_string(barrier.size()) + ", and leaves only " +
           problems::plural(parts, "part") + " of odd size";
  }

  // The slack is the goal's price less the potentials.
  Fault find_slack(const Step& step, Wide& slack) const {
    if (step.potentials.size() != vertices())
      return "it has " + problems::plural(std::ssize(step.potentials), "potential") +
             ", but the graph's order is " + std::to_string(vertices());
    if (step.weight_price != 0 && !weight_) return "it prices the weight, but the goal has no target";
    if (!is_within(step.weight_price, Wide{1} << 32U)) return too_large;
    slack = step.weight_price * (weight_ ? weight_->value : 0);
    for (const auto& [colour, price] : step.colour_prices) {
      const auto count = counts_->by_colour.find(colour);
      if (count == counts_->by_colour.end())
        return "it prices the " + problems::count_of_colour(*counts_, colour) +
               ", which the goal leaves free";
      if (!is_within(price, largest) || !is_within(count->second, Wide{1} << 28U)) return too_large;
      slack += price * count->second;
      if (!is_within(slack, largest_sum)) return too_large;
    }
    for (const Wide potential : step.potentials) {
      if (!is_within(potential, largest)) return too_large;
      slack -= potential;
    }
    return {};
  }

  Wide price_less_potentials(const Step& step, std::size_t index, std::size_t u, std::size_t v) const {
    const std::int64_t value = graph_->edges()[index].value;
    const auto colour = step.colour_prices.find(value);
    return step.weight_price * value + (colour == step.colour_prices.end() ? 0 : colour->second) -
           step.potentials[u] - step.potentials[v];
  }

  // A matching has at most |S| / 2 edges within a set S, and each of those is credited with the set's price.
  Fault add_sets(const MatchCertificate::NestedSets& sets, Wide& slack) const {
    const std::int64_t count = std::ssize(sets.prices);
    if (std::ssize(sets.parents) != count || count > graph_->vertices() ||
        sets.innermost.size() != (count == 0 ? 0 : vertices()))
      return "the lists of its sets have the wrong lengths";
    std::vector<std::int64_t> sizes(sets.prices.size());
    for (const std::int32_t set : sets.innermost) {
      if (set < -1 || set >= count) return "there is no set " + std::to_string(set);
      if (set >= 0) ++sizes[static_cast<std::size_t>(set)];
    }
    Wide credit = 0;
    for (std::size_t set = 0; set < sizes.size(); ++set) {
      const std::int32_t parent = sets.parents[set];
      if (parent != -1 && (std::cmp_less_equal(parent, set) || parent >= count))
        return "the parent of set " + std::to_string(set) + " is not a later set";
      if (parent != -1) sizes[static_cast<std::size_t>(parent)] += sizes[set];
      if (sets.prices[set] < 0) return "set " + std::to_string(set) + " has a negative price";
      if (sets.prices[set] > largest) return too_large;
      credit += sets.prices[set] * (sizes[set] / 2);
      if (credit > largest_sum) return too_large;
    }
    slack += credit;
    return {};
  }

  // The reduced prices of a matching that meets the goal sum to at most the slack.
  Fault check_prices(const Step& step, Wide slack, bool is_last) {
    if (Fault fault = add_sets(step.sets, slack); !fault.empty()) return fault;
    const problems::SharedPrices shared(step.sets);
    Fault fault = for_each_edge([&](std::size_t index, std::size_t u, std::size_t v) {
      const Wide reduced = price_less_potentials(step, index, u, v) + shared(u, v);
      is_out_[index] = reduced > slack;
      return reduced < 0 ? "has a negative reduced price" : nullptr;
    });
    if (!fault.empty() || !is_last || slack < 0) return fault;
    return "the goal's price is " + (slack == 0 ? "equal to" : to_text(slack) + " above") +
           " the lower bound, so nothing is refuted";
  }

  Fault check_congruence(const Step& step, Wide slack) const {
    if (step.modulus < 0) return "its modulus is negative";
    const auto vanishes = [&](Wide value) {
      return value == 0 || (step.modulus != 0 && problems::remainder(value, step.modulus) == 0);
    };
    if (vanishes(slack))
      return "the goal's price is congruent to the sum of the potentials, so nothing is refuted";
    return for_each_edge([&](std::size_t index, std::size_t u, std::size_t v) {
      return vanishes(price_less_potentials(step, index, u, v))
                 ? nullptr
                 : "has a price that is not congruent to the potentials of its ends";
    });
  }

  const Multigraph* graph_;
  std::optional<Weight> weight_;
  const Counts* counts_;
  std::vector<bool> is_out_;
};

}  // namespace

Verification verify_certificate(const Multigraph& graph, const MatchCertificate& certificate) {
  return Refuter(graph, std::nullopt, {}).check(certificate);
}

Verification verify_certificate(const Multigraph& graph, const MatchCertificate& certificate, Weight weight) {
  return Refuter(graph, weight, {}).check(certificate);
}

Verification verify_certificate(const Multigraph& graph, const MatchCertificate& certificate,
                                const Counts& counts) {
  return Refuter(graph, std::nullopt, counts).check(certificate);
}

}  // namespace pinmatch
