#include "engine/matching/oracle/blossom.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

namespace pinmatch::engine {

BlossomSearch::BlossomSearch(const Adjacency& adjacency, Vertex vertices, Run& run)
    : adjacency_(&adjacency),
      poll_(run),
      mate_(vertices, no_vertex),
      label_(vertices),
      root_(vertices),
      parent_(vertices),
      set_(vertices),
      visit_(vertices) {
  std::iota(set_.begin(), set_.end(), 0U);
}

// Karp and Sipser: a vertex with one choice left takes it, which is never wrong; otherwise the first free
// vertex takes its first free neighbour, which keeps the matching of a banded graph near the diagonal.
void BlossomSearch::match_greedily() {
  const Adjacency& adjacency = *adjacency_;
  std::vector<std::size_t> choices(mate_.size());
  std::vector<Vertex> urgent;
  for (Vertex vertex = 0; vertex < mate_.size(); ++vertex) {
    Vertex previous = no_vertex;
    for (const auto link : adjacency[vertex])
      choices[vertex] += std::exchange(previous, link.to) != link.to ? 1 : 0;
    if (choices[vertex] == 1) urgent.push_back(vertex);
  }
  const auto withdraw = [&](Vertex vertex) {
    Vertex previous = no_vertex;
    for (const auto link : adjacency[vertex]) {
      if (std::exchange(previous, link.to) != link.to && --choices[link.to] == 1) urgent.push_back(link.to);
    }
    poll_.step(4 * adjacency[vertex].size());
  };
  for (Vertex next = 0; next < mate_.size();) {
    const Vertex vertex = urgent.empty() ? next++ : urgent.back();
    if (!urgent.empty()) urgent.pop_back();
    if (mate_[vertex] != no_vertex) continue;
    for (const auto link : adjacency[vertex]) {
      if (mate_[link.to] != no_vertex) continue;
      mate_[vertex] = link.to;
      mate_[link.to] = vertex;
      withdraw(vertex);
      withdraw(link.to);
      break;
    }
  }
}

std::size_t BlossomSearch::find_largest_matching() {
  match_greedily();
  std::vector<Vertex> roots(mate_.size());
  std::iota(roots.begin(), roots.end(), 0U);
  do {
    std::erase_if(roots, [&](Vertex vertex) { return mate_[vertex] != no_vertex; });
  } while (grow(roots, no_vertex));
  return (mate_.size() - roots.size()) / 2;
}

bool BlossomSearch::find_perfect_matching() {
  if (2 * find_largest_matching() == mate_.size()) return true;
  // One tree alone gives a smaller barrier.
  const auto root = static_cast<Vertex>(std::ranges::find(mate_, no_vertex) - mate_.begin());
  grow({&root, 1}, no_vertex);
  return false;
}

std::vector<Vertex> BlossomSearch::barrier() const {
  std::vector<Vertex> inner;
  for (Vertex vertex = 0; vertex < mate_.size(); ++vertex) {
    if (label_[vertex] == Label::inner) inner.push_back(vertex);
  }
  return inner;
}

std::size_t BlossomSearch::find_partners(Vertex vertex) {
  // Without `vertex`, its mate is the one free vertex, and an even alternating path moves the hole to w.
  const Vertex root = mate_[vertex];
  mate_[root] = no_vertex;
  grow({&root, 1}, vertex);
  mate_[root] = vertex;
  return steps_;
}

void BlossomSearch::set_label(Vertex vertex, Label label, Vertex root) {
  root_[vertex] = root;
  if (label_[vertex] == Label::none) labelled_.push_back(vertex);
  label_[vertex] = label;
  if (label == Label::outer) outer_.push_back(vertex);
}

// Grows trees from unmatched vertices. Returns whether any two met, and so made the matching larger.
bool BlossomSearch::grow(std::span<const Vertex> roots, Vertex excluded) {
  for (const Vertex vertex : labelled_) {
    label_[vertex] = Label::none;
    set_[vertex] = vertex;
  }
  labelled_.clear();
  outer_.clear();
  steps_ = 0;
  for (const Vertex root : roots) set_label(root, Label::outer, root);
  const std::size_t most_outer = excluded == no_vertex ? SIZE_MAX : mate_.size() - 1;
  bool has_augmented = false;
  for (std::size_t next = 0; next < outer_.size() && outer_.size() < most_outer; ++next) {
    if (mate_[root_[outer_[next]]] == no_vertex && scan(outer_[next], excluded)) has_augmented = true;
  }
  return has_augmented;
}

bool BlossomSearch::scan(Vertex vertex, Vertex excluded) {
  const Vertex root = root_[vertex];
  steps_ += (*adjacency_)[vertex].size();
  poll_.step(4 * (*adjacency_)[vertex].size() + 1);
  for (const auto [to, edge] : (*adjacency_)[vertex]) {
    if (to == excluded || label_[to] == Label::inner) continue;
    if (label_[to] == Label::none) {
      assert(mate_[to] != no_vertex);
      parent_[to] = vertex;
      set_label(to, Label::inner, root);
      set_label(mate_[to], Label::outer, root);
    } else if (root_[to] != root) {
      if (mate_[root_[to]] != no_vertex) continue;
      free_by_path(vertex);
      free_by_path(to);
      mate_[vertex] = to;
      mate_[to] = vertex;
      return true;
    } else if (base(vertex) != base(to)) {
      const Vertex top = common_base(vertex, to);
      contract(vertex, to, top);
      contract(to, vertex, top);
      for (const Vertex old_base : merged_) set_[old_base] = top;
      merged_.clear();
    }
  }
  return false;
}

Vertex BlossomSearch::base(Vertex vertex) {
  while (set_[vertex] != vertex) vertex = set_[vertex] = set_[set_[vertex]];
  return vertex;
}

// Climbs from both sides in turn, so the cost is in proportion to the new blossom.
Vertex BlossomSearch::common_base(Vertex a, Vertex b) {
  ++visits_;
  for (;; std::swap(a, b)) {
    if (a == no_vertex) continue;
    a = base(a);
    if (std::exchange(visit_[a], visits_) == visits_) return a;
    a = mate_[a] == no_vertex ? no_vertex : parent_[mate_[a]];
  }
}

// Makes the path from `from` up to the blossom's top passable in the other direction too. The sets are
// merged only afterwards, because this walk must still see the blossoms that it passes through.
void BlossomSearch::contract(Vertex from, Vertex across, Vertex top) {
  while (base(from) != top) {
    parent_[from] = across;
    across = mate_[from];
    if (label_[across] == Label::inner) set_label(across, Label::outer, root_[top]);
    merged_.insert(merged_.end(), {base(from), base(across)});
    from = parent_[across];
    poll_.step(4);
  }
}

// Flips the path to the root, so that the root is matched and this vertex needs a new mate.
void BlossomSearch::free_by_path(Vertex outer) {
  for (Vertex end = mate_[outer]; end != no_vertex;) {
    const Vertex parent = parent_[end];
    mate_[end] = parent;
    end = std::exchange(mate_[parent], end);
  }
}

}  // namespace pinmatch::engine
