#include "engine/matching/algebraic/shortcuts/weight_classes.hpp"

#include <algorithm>
#include <utility>

#include "engine/matching/algebraic/grid.hpp"

namespace pinmatch::engine {
namespace {

// Past these, listing the vectors or solving each of them costs more than it is likely to save.
constexpr std::size_t most_classes = 64;
constexpr std::size_t most_vectors = 256;
constexpr int most_steps = 1 << 18;

std::size_t index_of(const std::vector<WeightClass>& classes, std::int64_t weight) {
  const auto heavier = [&](const WeightClass& each) { return each.weight > weight; };
  return static_cast<std::size_t>(std::partition_point(classes.begin(), classes.end(), heavier) -
                                  classes.begin());
}

class KnapsackEnumeration {
 public:
  explicit KnapsackEnumeration(const std::vector<WeightClass>& classes) : classes_(&classes) {}

  // Chooses the counts from the next class on, for `edges` edges that weigh `excess` more than as many of the
  // lightest. Returns false if it gives up.
  bool extend(Wide edges, Wide excess) {
    const std::size_t index = counts_.size();
    if (index == classes_->size()) {
      if (edges == 0 && excess == 0) record();
      return vectors_.size() <= most_vectors;
    }
    Wide least = edges;
    Wide most = std::min<Wide>(edges, (*classes_)[index].most);
    const Wide own = excess_of(index);
    if (own > 0) {
      // The remaining edges make up at most the next class's excess each.
      const Wide next = excess_of(index + 1);
      least = std::max<Wide>(0, (excess - edges * next + (own - next) - 1) / (own - next));
      most = std::min(most, excess / own);
    }
    for (Wide count = least; count <= most; ++count) {
      counts_.push_back(count);
      if (++steps_ > most_steps || !extend(edges - count, excess - count * own)) return false;
      counts_.pop_back();
    }
    return true;
  }

  std::vector<CountVector> vectors() && { return std::move(vectors_); }

 private:
  Wide excess_of(std::size_t index) const {
    return Wide{(*classes_)[index].weight} - classes_->back().weight;
  }

  void record() {
    CountVector& rows = vectors_.emplace_back();
    for (std::size_t i = 0; i < counts_.size(); ++i) {
      rows.push_back(Row::exactly(counts_[i], counts_[i], (*classes_)[i].most - counts_[i]));
    }
  }

  const std::vector<WeightClass>* classes_;
  std::vector<Wide> counts_;
  std::vector<CountVector> vectors_;
  int steps_ = 0;
};

// None if they are too many to be of use.
std::vector<WeightClass> find_weight_classes(const Model& model) {
  std::vector<WeightClass> classes;
  for (const Edge& edge : model.edges) {
    auto each = classes.begin() + static_cast<std::ptrdiff_t>(index_of(classes, edge.weight));
    if (each == classes.end() || each->weight != edge.weight) each = classes.insert(each, {edge.weight, 0});
    each->most = std::min(each->most + 1, static_cast<std::int64_t>(model.pairs()));
    if (classes.size() > most_classes) return {};
  }
  return classes;
}

CountVector any_counts(const std::vector<WeightClass>& classes) {
  CountVector counts;
  for (const WeightClass& each : classes) counts.push_back(Row::exactly(0, 0, each.most));
  return counts;
}

}  // namespace

std::optional<ClassCounts> find_class_counts(const Model& model) {
  const std::vector<WeightClass> classes = find_weight_classes(model);
  if (classes.empty()) return std::nullopt;
  KnapsackEnumeration enumeration(classes);
  const Wide edges = model.pairs();
  if (!enumeration.extend(edges, model.rows.front().target() - edges * classes.back().weight))
    return std::nullopt;
  return ClassCounts{classes, std::move(enumeration).vectors()};
}

Model with_counts(const Model& model, const std::vector<WeightClass>& classes, const CountVector& counts,
                  Run& run) {
  Model coloured = model;
  for (Edge& edge : coloured.edges)
    edge.colour = static_cast<std::uint32_t>(index_of(classes, std::exchange(edge.weight, 0)));
  sort_edges(coloured, run);
  ask_for_counts(coloured, counts);
  return coloured;
}

// A wrong "no" must miss a vector that has a solution, so the bounds of the vectors do not add up.
Outcome solve_by_classes(const Model& model, const ClassCounts& counts, Outcome (*solve)(Model, Run&),
                         Run& run) {
  const Reservation copy = reserve_copy(model, run);
  double error_bound = 0;
  for (const CountVector& vector : counts.vectors) {
    Outcome outcome = solve(with_counts(model, counts.classes, vector, run), run);
    if (outcome.found) return outcome;
    error_bound = std::max(error_bound, outcome.error_bound);
  }
  const std::string asked = problems::to_text(model.rows.front().target() + model.rows.front().fixed);
  if (counts.vectors.empty())
    return Outcome::no("No mix of the usable edges' weights sums to " + asked + ".");
  return Outcome::no(
      "Few mixes of the edges' weights sum to " + asked + ", and no perfect matching has one of them.",
      error_bound);
}

MixedRadix::MixedRadix(std::span<const Row> counts) : weights(counts.size()) {
  const auto widest = std::ranges::max_element(counts, {}, &Row::width);
  for (std::size_t index = 0; index < counts.size() && range <= max_points; ++index) {
    if (&counts[index] == &*widest || counts[index].width() == 1) continue;
    weights[index] = static_cast<std::int64_t>(range);
    range *= to_double(counts[index].width());
  }
  if (range > max_points) range = HUGE_VAL;
}

Surrogates::Surrogates(const Model& block)
    : classes_(find_weight_classes(block)), radix_(any_counts(classes_)), pairs_(block.pairs()) {}

Model Surrogates::apply(Model block, Run& run) const {
  for (Edge& edge : block.edges) edge.weight = radix_.weights[index_of(classes_, edge.weight)];
  sort_edges(block, run);
  return block;
}

WeightSet Surrogates::true_weights(WeightSet surrogates, Run& run) const {
  const Wide spare = std::ranges::max(classes_, {}, &WeightClass::most).weight;
  for (Wide& weight : surrogates) {
    const Wide digits = std::exchange(weight, pairs_ * spare);
    for (std::size_t i = 0; i < classes_.size(); ++i) {
      if (radix_.weights[i] != 0)
        weight += digits / radix_.weights[i] % (classes_[i].most + 1) * (classes_[i].weight - spare);
    }
  }
  sort_distinct(surrogates, run);
  return surrogates;
}

}  // namespace pinmatch::engine
