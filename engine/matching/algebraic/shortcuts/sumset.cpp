#include "engine/matching/algebraic/shortcuts/sumset.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "algebra/fourier.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

constexpr const char* what = "Combining the weights of the independent blocks";

// Tuning. To measure these again, compare `inspect --graph` with the time of `match --spectrum` on a graph of
// many blocks.
constexpr double pairs_per_number = 4;    // a transform costs as much as this for each number in its range
constexpr double pairs_per_prime = 4096;  // and this to find its prime
constexpr double least_operations_per_item = 64;  // by which work is declined
constexpr double steps_per_comparison = 3;        // in sorting the pairs
constexpr double steps_per_level = 7;             // for each number, in the three transforms together
constexpr double steps_per_number = 100;          // to scatter, multiply and gather it

constexpr double steps_per_word = 0.5;  // to shift it and add it to a set of bits

enum class Way { pairs, shifts, convolution };

double bytes_of_set(double size) { return sizeof(Wide) * size + 128; }

// How two sets are summed, and at what cost.
struct Summation {
  SetShape sums;
  Wide range;  // in steps
  Way way;
  double bytes;
  double scalar_steps;
};

// Throws Declined unless it fits beside `held` bytes.
Summation plan_summation(SetShape a, SetShape b, double held, const Run& run) {
  const Wide step = problems::gcd(a.step, b.step);
  const Wide range = (a.span + b.span) / std::max<Wide>(step, 1) + 1;
  const double pairs = a.size * b.size;
  const bool by_pairs = pairs < pairs_per_number * static_cast<double>(range) + pairs_per_prime;
  const double items = by_pairs ? pairs : static_cast<double>(range);
  Summation summation{{a.span + b.span, step, std::min(pairs, static_cast<double>(range))},
                      range,
                      by_pairs ? Way::pairs : Way::convolution,
                      items * (by_pairs ? 32 : 18),
                      items * (by_pairs ? steps_per_comparison * std::log2(2 * items)
                                        : steps_per_level * std::log2(items) + steps_per_number)};
  // The larger set is shifted by each number of the smaller one. That never takes more memory than the other
  // way.
  const Wide bits = (a.size < b.size ? b : a).span / std::max<Wide>(step, 1);
  const double words = static_cast<double>(bits) / 64 + 2;
  const double by_shifts = steps_per_word * words * std::min(a.size, b.size) + static_cast<double>(range);
  if (by_shifts < summation.scalar_steps && static_cast<double>(range) < 32 * items) {
    summation.way = Way::shifts;
    summation.scalar_steps = by_shifts;
  }
  run.memory().require_bytes(held + summation.bytes, what);
  run.require_operations(items * least_operations_per_item, what);
  return summation;
}

WeightSet sums_by_pairs(const WeightSet& a, const WeightSet& b, Run& run) {
  WeightSet sums;
  sums.reserve(a.size() * b.size());
  ProgressPoll poll(run);
  for (const Wide x : a) {
    for (const Wide y : b) sums.push_back(x + y);
    poll.step(b.size());
  }
  sort_distinct(sums, run);
  return sums;
}

WeightSet sums_by_shifts(const WeightSet& few, const WeightSet& many, Wide step, std::size_t range,
                         Run& run) {
  const auto place = [&](const WeightSet& set, Wide x) {
    return static_cast<std::size_t>((x - set.front()) / step);
  };
  // With a zero word at either end.
  std::vector<std::uint64_t> bits(place(many, many.back()) / 64 + 3);
  for (const Wide y : many) bits[place(many, y) / 64 + 1] |= std::uint64_t{1} << place(many, y) % 64;
  std::vector<std::uint64_t> sums(range / 64 + 3);
  ProgressPoll poll(run);
  for (const Wide x : few) {
    const std::size_t shift = place(few, x) % 64;
    std::uint64_t* words = &sums[place(few, x) / 64];
    for (std::size_t i = 0; i + 1 < bits.size(); ++i)
      words[i] |= bits[i + 1] << shift | bits[i] >> 1U >> (63 - shift);
    poll.step(bits.size());
  }
  std::vector<bool> present(range);
  for (std::size_t i = 0; i < range; ++i) present[i] = (sums[i / 64] >> i % 64 & 1U) != 0;
  return marked_weights(present, few.front() + many.front(), step);
}

// Multiplies the sets as polynomials. A coefficient counts pairs, fewer than the prime, so none vanishes.
WeightSet sums_by_convolution(const WeightSet& a, const WeightSet& b, Wide step, std::uint64_t range,
                              Run& run) {
  using algebra::Residue;
  const std::uint64_t length = algebra::fourier_length(range);
  const algebra::Field field(algebra::largest_prime(algebra::max_prime_bits, length).value());
  assert(std::min(a.size(), b.size()) < field.prime());
  const Residue root = field.root_of_unity(length);
  ProgressPoll poll(run);
  std::vector<Residue> product(length, 1);
  for (const WeightSet* set : {&a, &b}) {
    std::vector<Residue> values(length);
    for (const Wide x : *set) values[static_cast<std::size_t>((x - set->front()) / step)] = 1;
    const auto multiply = [&](std::uint64_t j, Residue value) {
      product[j] = field.multiply(product[j], value);
    };
    algebra::fourier_transform(field, root, values, multiply, poll.callback());
  }
  std::vector<bool> present(length);
  const auto mark = [&](std::uint64_t j, Residue value) { present[j] = value != 0; };
  algebra::fourier_transform(field, field.inverse(root), product, mark, poll.callback());
  product = std::vector<Residue>();
  return marked_weights(present, a.front() + b.front(), step);
}

WeightSet all_sums_of(const WeightSet& a, const WeightSet& b, Run& run) {
  const Summation summation = plan_summation(shape_of(a), shape_of(b), 0, run);
  run.note_bytes(summation.bytes);
  if (summation.way == Way::pairs) return sums_by_pairs(a, b, run);
  const Wide step = std::max<Wide>(summation.sums.step, 1);
  const auto range = static_cast<std::size_t>(summation.range);
  if (summation.way == Way::convolution) return sums_by_convolution(a, b, step, range, run);
  return a.size() < b.size() ? sums_by_shifts(a, b, step, range, run)
                             : sums_by_shifts(b, a, step, range, run);
}

// The least x in a for which total - x is in b.
std::optional<Wide> first_part(const WeightSet& a, const WeightSet& b, Wide total) {
  auto y = b.rbegin();
  for (const Wide x : a) {
    while (y != b.rend() && x + *y > total) ++y;
    if (y != b.rend() && x + *y == total) return x;
  }
  return std::nullopt;
}

}  // namespace

void sort_distinct(WeightSet& weights, Run& run) {
  ProgressPoll poll(run);
  std::sort(weights.begin(), weights.end(), [&](Wide a, Wide b) {
    poll.step();
    return a < b;
  });
  weights.erase(std::unique(weights.begin(), weights.end()), weights.end());
  weights.shrink_to_fit();
}

WeightSet marked_weights(const std::vector<bool>& marked, Wide first, Wide step) {
  WeightSet weights;
  weights.reserve(static_cast<std::size_t>(std::count(marked.begin(), marked.end(), true)));
  for (std::size_t i = 0; i < marked.size(); ++i) {
    if (marked[i]) weights.push_back(first + step * static_cast<Wide>(i));
  }
  return weights;
}

SetShape shape_of(const WeightSet& set) {
  Wide step = 0;
  for (std::size_t i = 1; i < set.size() && step != 1; ++i) step = problems::gcd(set[i] - set[i - 1], step);
  return {set.back() - set.front(), step, static_cast<double>(set.size())};
}

Reservation reserve_set(double size, Run& run) { return {run.memory(), bytes_of_set(size), what}; }

SumCost cost_of_sums(std::vector<SetShape> shapes, std::size_t roots, const Run& run) {
  SumCost cost;
  double held = 0;
  for (std::size_t i = 0; shapes.size() - 2 * i > roots; ++i) {
    const Summation summation = plan_summation(shapes[2 * i], shapes[2 * i + 1], held, run);
    cost.bytes = std::max(cost.bytes, held + summation.bytes);
    cost.scalar_steps += summation.scalar_steps;
    held += bytes_of_set(summation.sums.size);
    shapes.push_back(summation.sums);
  }
  cost.bytes = std::max(cost.bytes, held);
  return cost;
}

void SumTree::add(WeightSet set) {
  assert(!set.empty() && std::is_sorted(set.begin(), set.end()));
  reservations_.push_back(reserve_set(static_cast<double>(set.size()), *run_));
  nodes_.push_back(std::move(set));
}

void SumTree::combine_until(std::size_t roots) {
  run_->progress().begin(Phase::combining_blocks, 0);
  for (; nodes_.size() - 2 * combined_ > roots; ++combined_) {
    add(all_sums_of(nodes_[2 * combined_], nodes_[2 * combined_ + 1], *run_));
    run_->progress().advance(0);
  }
}

WeightSet SumTree::all_sums() {
  if (nodes_.empty()) return {0};
  combine_until(1);
  return std::move(nodes_.back());
}

std::optional<std::vector<Wide>> SumTree::split(Wide total) {
  assert(nodes_.size() >= 2);
  const std::size_t leaves = nodes_.size();
  combine_until(2);
  std::vector<Wide> parts(nodes_.size() + 1);
  parts.back() = total;
  for (std::size_t i = leaves - 1; i-- > 0;) {
    const std::optional<Wide> part = first_part(nodes_[2 * i], nodes_[2 * i + 1], parts[leaves + i]);
    if (!part) return std::nullopt;
    parts[2 * i] = *part;
    parts[2 * i + 1] = parts[leaves + i] - *part;
  }
  parts.resize(leaves);
  return parts;
}

}  // namespace pinmatch::engine
