// One number from each of several lists, with the sum 0, by Wagner's generalized birthday algorithm. The
// lists are merged in pairs, and a merge keeps only the sums nearest 0. With lists of L numbers, each level
// divides the spread by about L, and the last merge is a meeting in the middle. So 2^h lists reach numbers of
// (h + 1) log L bits.
#include "engine/matching/primal/weight_search.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

namespace pinmatch::engine {
namespace {

struct PartialSum {
  Wide value;
  std::uint32_t left;  // the indices of its parts; in a leaf, that of the number
  std::uint32_t right;
};

using SumList = std::vector<PartialSum>;

// Ties are broken in full, so that the result does not depend on how the library sorts.
void sort_sums(SumList& sums, Attempt& attempt) {
  std::ranges::sort(sums, [&](const PartialSum& a, const PartialSum& b) {
    return a.value != b.value ? a.value < b.value : std::pair(a.left, a.right) < std::pair(b.left, b.right);
  });
  attempt.spend(sums.size() * std::bit_width(sums.size()));
  const auto are_equal = [](const PartialSum& a, const PartialSum& b) { return a.value == b.value; };
  sums.erase(std::unique(sums.begin(), sums.end(), are_equal), sums.end());
}

// Each number on the left goes with those on the right that come nearest to cancelling it.
SumList merge_sums(const SumList& left, const SumList& right, std::size_t length, Attempt& attempt) {
  const std::size_t partners = std::clamp<std::size_t>(length / left.size(), 1, right.size());
  SumList sums;
  sums.reserve(partners * left.size());
  std::size_t first = right.size() - partners;
  for (std::uint32_t index = 0; index < left.size(); ++index) {
    const Wide value = left[index].value;
    while (first > 0 && -(value + right[first - 1].value) < value + right[first + partners - 1].value)
      --first;
    for (std::size_t other = first; other < first + partners; ++other)
      sums.push_back({value + right[other].value, index, static_cast<std::uint32_t>(other)});
  }
  sort_sums(sums, attempt);
  return sums;
}

// Shifts the lists, by amounts that sum to 0, until their medians are about equal.
void align_medians(std::span<SumList> lists) {
  const auto median = [](const SumList& list) {
    return (list[(list.size() - 1) / 2].value + list[list.size() / 2].value) / 2;
  };
  Wide total = 0;
  for (const SumList& list : lists) total += median(list);
  for (std::size_t left = lists.size(); left > 0; --left) {
    const Wide share = total / static_cast<Wide>(left);
    total -= share;
    const Wide shift = share - median(lists[left - 1]);
    for (PartialSum& sum : lists[left - 1]) sum.value += shift;
  }
}

}  // namespace

std::optional<std::vector<std::size_t>> choose_zero_sum(std::vector<std::vector<Wide>> lists,
                                                        std::size_t length, Attempt& attempt) {
  // A binary tree in an array: the root is node 1, and the leaves come last.
  const std::size_t leaves = lists.size();
  std::vector<SumList> tree(2 * leaves);
  for (std::size_t leaf = 0; leaf < leaves; ++leaf) {
    SumList& sums = tree[leaves + leaf];
    sums.reserve(lists[leaf].size());
    for (const Wide number : std::exchange(lists[leaf], {}))
      sums.push_back({number, static_cast<std::uint32_t>(sums.size()), 0});
    sort_sums(sums, attempt);
  }
  align_medians(std::span(tree).subspan(leaves));
  for (std::size_t node = leaves - 1; node > 0; --node)
    tree[node] = merge_sums(tree[2 * node], tree[2 * node + 1], node == 1 ? 0 : length, attempt);

  const auto zero = std::ranges::find(tree[1], Wide{0}, &PartialSum::value);
  if (zero == tree[1].end()) return std::nullopt;
  std::vector<PartialSum> chosen(tree.size(), *zero);
  for (std::size_t node = 1; node < leaves; ++node) {
    chosen[2 * node] = tree[2 * node][chosen[node].left];
    chosen[2 * node + 1] = tree[2 * node + 1][chosen[node].right];
  }
  std::vector<std::size_t> indices;
  for (const PartialSum& sum : std::span(chosen).subspan(leaves)) indices.push_back(sum.left);
  return indices;
}

}  // namespace pinmatch::engine
