#include "engine/matching/primal/enumerate.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "engine/matching/model/proof.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. To measure these again, time `match --spectrum` on complete bipartite graphs of 8 to 12 pairs with
// weights up to a million.
// A step costs a few, so giving up wastes a small part of the rival's time.
constexpr double operations_per_step = 32;
constexpr double most_budget = 0x1p27;    // a fraction of a second
constexpr int descents = 8;               // for Knuth's estimate
constexpr double most_overestimate = 64;  // with so few descents, the estimate can be this far off

}  // namespace

double enumeration_budget(double rival_operations) {
  return std::min(rival_operations / operations_per_step, most_budget);
}

Enumerator::Enumerator(const Model& model, Run& run, const DualBound* bound)
    : model_(&model), poll_(run), first_edge_(model.vertices + 1), is_covered_(model.vertices) {
  for (const Edge& edge : model.edges) ++first_edge_[edge.u + 1];
  std::partial_sum(first_edge_.begin(), first_edge_.end(), first_edge_.begin());
  for (std::uint32_t colour = 0; colour < model.colours; ++colour)
    counts_left_.push_back(static_cast<std::int64_t>(model.rows[colour].target()));
  if (bound == nullptr) return;
  reduced_costs_ = reduced_costs(model, *bound, run);
  slack_left_ = bound->slack(0);
}

bool Enumerator::admits(EdgeIndex index) const {
  const Edge& edge = model_->edges[index];
  return is_covered_[edge.v] == 0 && (counts_left_.empty() || counts_left_[edge.colour] > 0) &&
         (reduced_costs_.empty() || reduced_costs_[index] <= slack_left_);
}

void Enumerator::set_used(EdgeIndex index, bool is_used) {
  const Edge& edge = model_->edges[index];
  is_covered_[edge.v] = is_used ? 1 : 0;
  if (!counts_left_.empty()) counts_left_[edge.colour] += is_used ? -1 : 1;
  if (!reduced_costs_.empty()) slack_left_ += is_used ? -reduced_costs_[index] : reduced_costs_[index];
}

EnumerationSize Enumerator::estimate() {
  std::minstd_rand random;  // NOLINT(cert-msc51-cpp): results must repeat
  EnumerationSize size;
  std::vector<EdgeIndex> choices;
  std::vector<EdgeIndex> chosen;
  for (int descent = 0; descent < descents; ++descent) {
    double branches = 1.0 / descents;
    for (Vertex vertex = 0; vertex < model_->vertices && branches > 0 && branches < 1e30; ++vertex) {
      if (is_covered_[vertex] != 0) continue;
      choices.clear();
      for (EdgeIndex edge = first_edge_[vertex]; edge < first_edge_[vertex + 1]; ++edge, ++steps_) {
        if (admits(edge)) choices.push_back(edge);
        size.steps += branches;
        poll_.step();
      }
      if (!choices.empty()) set_used(chosen.emplace_back(choices[random() % choices.size()]), true);
      branches *= static_cast<double>(choices.size());
    }
    size.matchings += branches;
    for (; !chosen.empty(); chosen.pop_back()) set_used(chosen.back(), false);
  }
  return size;
}

bool Enumerator::list(double most_steps, const MatchingVisitor& visit) {
  if (estimate().steps > most_overestimate * most_steps) return false;
  const auto budget = static_cast<std::uint64_t>(std::min(most_steps, 0x1p63));

  // The lowest uncovered vertex tries each of its edges in turn. All of them lead to higher vertices.
  const Vertex vertices = model_->vertices;
  std::vector<EdgeIndex> chosen;
  Wide weight = 0;
  Vertex vertex = 0;
  EdgeIndex next = 0;
  bool is_complete = false;
  std::uint64_t steps = 0;
  for (; steps < budget; ++steps) {
    poll_.step();
    if (vertex < vertices && next < first_edge_[vertex + 1]) {
      if (!admits(next++)) continue;
      set_used(chosen.emplace_back(next - 1), true);
      weight += model_->edges[next - 1].weight;
      for (++vertex; vertex < vertices && is_covered_[vertex] != 0; ++vertex) ++steps;
      next = first_edge_[vertex];
      continue;
    }
    if (vertex == vertices && !visit(weight, chosen)) break;
    is_complete = chosen.empty();
    if (is_complete) break;
    set_used(chosen.back(), false);
    weight -= model_->edges[chosen.back()].weight;
    vertex = model_->edges[chosen.back()].u;
    next = chosen.back() + 1;
    chosen.pop_back();
  }
  for (const EdgeIndex index : chosen) set_used(index, false);
  steps_ += steps;
  return is_complete;
}

std::optional<Outcome> Enumerator::solve(double most_steps) {
  std::optional<Outcome> outcome;
  const auto look = [&](Wide weight, std::span<const EdgeIndex> edges) {
    if (!model_->has_colours() && weight != model_->rows.front().target()) return true;
    outcome = Outcome::yes(complete_with(*model_, edges));
    return false;
  };
  return list(most_steps, look) ? Outcome::no(exhaustion_reason(*model_)) : outcome;
}

}  // namespace pinmatch::engine
