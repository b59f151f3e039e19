// Largest matchings without regard to prices, by Edmonds' alternating trees. On a bipartite graph no
// blossom ever forms and the search is a plain breadth-first one. In each phase a tree grows from every
// unmatched vertex, and two that meet are spent until the next phase. A phase takes about linear time. There
// are at most n/2 of them for n vertices, and on ordinary graphs a few.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/matching/oracle/graph.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {

class BlossomSearch {
 public:
  BlossomSearch(const Adjacency& adjacency, Vertex vertices, Run& run);

  // Returns its number of edges.
  std::size_t find_largest_matching();

  // False if there is none.
  bool find_perfect_matching();
  const std::vector<Vertex>& mate() const { return mate_; }

  // Removing these vertices leaves more parts of odd size than their number: by one after a failure to find a
  // perfect matching (Tutte), and by the number of unmatched vertices after finding a largest (Berge). In a
  // bipartite graph the parts are single vertices (Hall).
  std::vector<Vertex> barrier() const;

  // After a success: finds the vertices w for which the graph without `vertex` and w has a perfect matching.
  // Returns the number of steps that it took.
  std::size_t find_partners(Vertex vertex);
  bool is_partner(Vertex vertex) const { return label_[vertex] == Label::outer; }

 private:
  enum class Label : std::uint8_t { none, outer, inner };

  void match_greedily();
  bool grow(std::span<const Vertex> roots, Vertex excluded);
  bool scan(Vertex vertex, Vertex excluded);
  void set_label(Vertex vertex, Label label, Vertex root);
  Vertex base(Vertex vertex);
  Vertex common_base(Vertex a, Vertex b);
  void contract(Vertex from, Vertex across, Vertex top);
  void free_by_path(Vertex outer);

  const Adjacency* adjacency_;
  ProgressPoll poll_;
  std::vector<Vertex> mate_;
  std::vector<Label> label_;
  std::vector<Vertex> root_;    // of its tree, which is spent once that is matched
  std::vector<Vertex> parent_;  // the next vertex on the way to the root, by an unmatched edge
  std::vector<Vertex> set_;     // union-find forest whose roots are the bases of blossoms
  std::vector<std::uint64_t> visit_;
  std::uint64_t visits_ = 0;
  std::size_t steps_ = 0;
  std::vector<Vertex> labelled_;
  std::vector<Vertex> outer_;
  std::vector<Vertex> merged_;
};

}  // namespace pinmatch::engine
