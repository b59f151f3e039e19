#include "problems/nested_sets.hpp"

#include <utility>

namespace pinmatch::problems {

std::vector<std::int64_t> sizes_of(const MatchCertificate::NestedSets& sets) {
  std::vector<std::int64_t> sizes(sets.prices.size());
  for (const std::int32_t set : sets.innermost) {
    if (set >= 0) ++sizes[static_cast<std::size_t>(set)];
  }
  for (std::size_t set = 0; set < sizes.size(); ++set) {
    if (sets.parents[set] >= 0) sizes[static_cast<std::size_t>(sets.parents[set])] += sizes[set];
  }
  return sizes;
}

SharedPrices::SharedPrices(const MatchCertificate::NestedSets& sets) : innermost_(sets.innermost) {
  const auto root = static_cast<std::uint32_t>(sets.prices.size());
  if (innermost_.empty()) return;
  nodes_.assign(root + 1, {0, root, root, 0});
  for (std::uint32_t set = root; set-- > 0;) {
    const std::uint32_t parent = sets.parents[set] < 0 ? root : static_cast<std::uint32_t>(sets.parents[set]);
    const Node& above = nodes_[parent];
    const Node& far = nodes_[above.jump];
    const bool doubles = above.depth - far.depth == far.depth - nodes_[far.jump].depth;
    nodes_[set] = {above.total + sets.prices[set], parent, doubles ? far.jump : parent, above.depth + 1};
  }
}

Wide SharedPrices::between(std::uint32_t a, std::uint32_t b) const {
  if (nodes_[a].depth < nodes_[b].depth) std::swap(a, b);
  while (nodes_[a].depth > nodes_[b].depth)
    a = nodes_[nodes_[a].jump].depth >= nodes_[b].depth ? nodes_[a].jump : nodes_[a].parent;
  while (a != b) {
    const bool jumps = nodes_[a].jump != nodes_[b].jump;
    a = jumps ? nodes_[a].jump : nodes_[a].parent;
    b = jumps ? nodes_[b].jump : nodes_[b].parent;
  }
  return nodes_[a].total;
}

}  // namespace pinmatch::problems
