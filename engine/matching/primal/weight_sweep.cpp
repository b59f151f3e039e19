#include "engine/matching/primal/weight_sweep.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/matching/primal/cycles.hpp"
#include "engine/matching/primal/hole_walk.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. To measure these again, time `match --spectrum` on complete bipartite graphs of 30 to 100 pairs,
// with weights below 100 and below 10,000.
constexpr std::uint64_t narrowest_band = 32;
constexpr std::uint64_t band_growth = 3;
constexpr std::uint64_t wide_bands = 16;  // would cover the range
constexpr std::size_t cycles_at_once = 24;
constexpr std::int64_t widest_reach = 1 << 15;  // of the subset sums, to either side
constexpr std::size_t breadth = 8;

// The sums of the subsets of some numbers, as far as they stay within a reach of 0.
class SubsetSums {
 public:
  explicit SubsetSums(std::int64_t reach)
      : middle_(static_cast<std::size_t>(reach / 64 + 1)), words_(2 * middle_) {
    words_[middle_] = 1;
  }

  std::size_t words() const { return words_.size(); }

  void add(Wide number) {
    const Wide distance = number < 0 ? -number : number;
    if (distance >= 64 * static_cast<Wide>(words_.size())) return;
    const auto whole = static_cast<std::size_t>(distance / 64);
    const auto bits = static_cast<unsigned>(distance % 64);
    // An index that has wrapped below 0 is out of range too.
    const auto word = [&](std::size_t index) { return index < words_.size() ? words_[index] : 0; };
    if (number > 0) {
      for (std::size_t i = words_.size(); i-- > whole;)
        words_[i] |= word(i - whole) << bits | word(i - whole - 1) >> 1U >> (63 - bits);
    } else {
      for (std::size_t i = 0; i + whole < words_.size(); ++i)
        words_[i] |= word(i + whole) >> bits | word(i + whole + 1) << 1U << (63 - bits);
    }
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t rest = words_[i]; rest != 0; rest &= rest - 1)
        visit(64 * (static_cast<std::int64_t>(i) - static_cast<std::int64_t>(middle_)) +
              std::countr_zero(rest));
    }
  }

 private:
  std::size_t middle_;
  std::vector<std::uint64_t> words_;
};

}  // namespace

WeightSweep::WeightSweep(const Model& model, Wide step, Run& run)
    : model_(&model), step_(step), run_(&run), adjacency_(model, run) {
  for (const int sign : {1, -1})
    ends_[sign > 0 ? 0 : 1] = Subproblem(model, adjacency_, run).solve(only_row(model, 0, sign)).value();
  count_ = static_cast<std::uint64_t>((-ends_[1].duals.total / 2 - lightest()) / step) + 1;
  memory_.emplace(run.memory(), static_cast<double>(count_) / 2, "The spectrum");
  std::uint64_t low = 1;
  std::uint64_t high = count_ - 1;
  for (std::uint64_t width = narrowest_band; low < high;
       width = std::min(width * band_growth, std::max(narrowest_band, count_ / wide_bands))) {
    add_band(low, std::min(high, low + width));
    low = std::min(high, low + width);
    const std::uint64_t first = high - std::min(width, high - low);
    add_band(first, high);
    high = first;
  }
}

void WeightSweep::add_band(std::uint64_t first, std::uint64_t end) {
  if (first < end) bands_.push_back({first, std::vector<bool>(end - first), end - first});
}

void WeightSweep::sweep(Band& band, std::uint64_t seed, Attempt& attempt) const {
  const std::int64_t size = std::ssize(band.attained);
  const Wide first = lightest() + step_ * band.first;
  const int sign = 2 * band.first + band.attained.size() < count_ ? 1 : -1;
  const DualBound& end = ends_[sign > 0 ? 0 : 1];
  const WalkGuide guide{&end, sign * (first + step_ * (size / 2)), end.matching, breadth};
  const WalkGraph graph(*model_, adjacency_, guide, *run_);
  attempt.spend(4 * model_->edges.size());
  Random random(seed);
  std::int64_t target = size / 2;
  HoleWalk walk(graph, rounds_ == 0 ? usual_style(graph) : random_style(graph, random),
                graph.mates_of(end.matching), {sign * (end.duals.total / 2 - guide.goal)}, random.next());
  const auto mark = [&](Wide place) {
    if (place < 0 || place >= size || band.attained[static_cast<std::size_t>(place)]) return;
    band.attained[static_cast<std::size_t>(place)] = true;
    --band.missing;
  };
  const std::int64_t reach = std::min(widest_reach, 2 * size);
  WalkGraph::Mates earlier = walk.mates();
  double next_sums = attempt.left();
  for (unsigned turn = 0; band.missing > 0 && walk.close(attempt);) {
    const Wide place = target + walk.weight_excess() / step_;
    mark(place);
    const double left_before = attempt.left();
    if (left_before > next_sums || place < -reach || place > size + reach) continue;
    // A wider tolerance gives more and shorter cycles, whose sums lie further apart.
    const auto tolerance = static_cast<float>(1U << (2 * (++turn % 3)));
    const Cycles cycles = turn % 4 == 0
                              ? cycles_between(*model_, walk.mates(), std::exchange(earlier, walk.mates()))
                              : find_cycles(graph, walk.mates(), cycles_at_once, tolerance, random, attempt);
    SubsetSums sums(reach);
    for (const Wide gain : std::span(cycles.gains).first(std::min(cycles.size(), cycles_at_once)))
      sums.add(gain / step_);
    std::size_t steps = graph.vertices() + sums.words() * cycles.size();
    sums.for_each([&, here = static_cast<std::int64_t>(place)](std::int64_t sum) {
      mark(here + sum);
      ++steps;
    });
    // The next target is the missing weight that follows this one, going round the band.
    const std::int64_t old_target = target;
    do {
      target = target + 1 == size ? 0 : target + 1;
      ++steps;
    } while (band.missing > 0 && band.attained[static_cast<std::size_t>(target)]);
    walk.raise_target(step_ * (target - old_target));
    attempt.spend(steps / 2);
    next_sums = 2 * attempt.left() - left_before;
  }
}

double WeightSweep::run_round(double steps_each) {
  std::vector<Band*> open;
  for (Band& band : bands_) {
    if (band.missing > 0) open.push_back(&band);
  }
  if (open.empty()) return 0;
  const double steps = static_cast<double>(open.size()) * steps_each;
  run_->progress().begin(Phase::searching, steps);
  const auto sweep_one = [&](Attempt& attempt) {
    Band& band = *open[attempt.index()];
    sweep(band, algebra::mix(algebra::mix(run_->options().seed + rounds_) + band.first), attempt);
    return false;
  };
  first_success(
      {open.size(), steps_each, model_bytes(model_->vertices, static_cast<double>(model_->edges.size()) / 2)},
      sweep_one, *run_);
  ++rounds_;
  return steps;
}

std::vector<bool> WeightSweep::attained() const {
  std::vector<bool> attained(count_, true);
  for (const Band& band : bands_) {
    if (band.missing > 0)
      std::copy(band.attained.begin(), band.attained.end(),
                attained.begin() + static_cast<std::ptrdiff_t>(band.first));
  }
  return attained;
}

Model WeightSweep::near_end(int sign, Wide weight) const {
  std::vector<bool> marked(model_->edges.size());
  const DualBound& end = ends_[sign > 0 ? 0 : 1];
  mark_too_costly(*model_, price_edges(*model_, end.multipliers), end.duals,
                  sign * (2 * weight) - end.duals.total, marked, *run_);
  Model near = *model_;
  erase_edges(near, marked);
  return near;
}

}  // namespace pinmatch::engine
