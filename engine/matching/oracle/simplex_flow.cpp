// Each row sends out its upper end, and each column takes in its own. The root takes what a row does not send
// along its edges, and makes up what a column does not get.
#include "engine/matching/oracle/simplex_flow.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/matching/oracle/tie_keys.hpp"
#include "engine/runtime/answer.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench capacities` shows the effect of these.
constexpr int most_greedy_passes = 6;
constexpr int balancing_sweeps = 12;
constexpr std::size_t least_rows_per_column_balanced = 8;
constexpr int box_growth = 4;

}  // namespace

template <class Number>
SimplexFlow<Number>::SimplexFlow(Vertices vertices, Number reach, Run& run)
    : ranges_(std::move(vertices.ranges)),
      rows_(vertices.rows),
      root_(static_cast<Vertex>(ranges_.size())),
      guess_(std::move(vertices.guess)),
      penalty_(vertices.penalty),
      reach_(reach),
      poll_(run),
      simplex_(rows_, root_ + 1, run),
      ties_(ranges_.size()) {}

template <class Number>
void SimplexFlow<Number>::reserve(std::size_t more_edges) {
  simplex_.reserve(more_edges + (width_ == 0 ? 3 * std::size_t{root_} - rows_ : 0));
}

template <class Number>
void SimplexFlow<Number>::tie(Vertex vertex) {
  const auto [least, most] = ranges_[vertex];
  const auto [tail, head] = vertex < rows_ ? std::pair(vertex, root_) : std::pair(root_, vertex);
  Ties& ties = ties_[vertex];
  if (least < most) ties.slack = simplex_.add({0, tail, head}, least == 0 ? 2 * no_end : most - least);
  if (least > 0 || most == 0) ties.lack = simplex_.add({penalty_, tail, head}, 2 * no_end);
  if (vertex >= rows_ && most != no_end) ties.excess = simplex_.add({0, head, tail}, 2 * no_end);
}

// A unit of excess could spare a lack and a whole path, so in the end it costs more than those.
template <class Number>
void SimplexFlow<Number>::set_box(Vertex column, Number centre) {
  const Ties& ties = ties_[column];
  const Number lowest = ties.excess == no_edge ? 0 : -3 * penalty_;
  const Number highest = ties.lack == no_edge ? 0 : penalty_;
  centre = std::clamp(centre, lowest, highest);
  if (ties.lack != no_edge) simplex_.set_cost(ties.lack, std::min(centre + width_, highest));
  if (ties.excess != no_edge) simplex_.set_cost(ties.excess, -std::max(centre - width_, lowest));
}

// For each row that wants one, its cheapest unused edge at the guess, and that edge's reduced cost.
template <class Number>
void SimplexFlow<Number>::find_offers(std::span<const double> keys, std::span<const Number> loads,
                                      std::vector<Offer>& offers) {
  for (Vertex row = 0; row < rows_; ++row)
    offers[row] = {loads[row] < ranges_[row].least  ? HUGE_VAL
                   : loads[row] < ranges_[row].most ? 0
                                                    : -HUGE_VAL,
                   no_edge};
  const auto& arcs = simplex_.arcs();
  poll_.step(2 * arcs.size());
  for (ArcId arc = 0; arc < arcs.size(); ++arc) {
    const double reduced = keys[arc] - guess_[arcs[arc].head];
    Offer& offer = offers[arcs[arc].tail];
    offer.arc += (arc - offer.arc) * static_cast<ArcId>(reduced < offer.reduced);
    offer.reduced = std::min(offer.reduced, reduced);
  }
}

// A column's step grows while it keeps its direction, and halves when it turns.
template <class Number>
void SimplexFlow<Number>::adjust_guess(Vertex column, Number load, double& step, bool is_first) {
  const auto [least, most] = ranges_[column];
  const double guess = guess_[column];
  const double way = load > (guess > 0 ? least : most) ? -1 : load < (guess < 0 ? most : least) ? 1 : 0;
  if (way == 0) return;
  step = way * std::abs(step) * (is_first ? 1 : way * step > 0 ? 1.2 : 0.5);
  guess_[column] = guess * (guess + step) < 0 && least < most ? 0 : guess + step;
}

// Lowers the guess of each column that too many rows would choose, and raises that of the others. That pays
// if columns have many rows each.
template <class Number>
void SimplexFlow<Number>::balance_guess(std::span<const double> keys) {
  std::vector<Offer> offers(rows_);
  std::vector<Number> loads(root_);
  std::vector<double> steps(root_, to_double(width_) / 8);
  for (int sweep = 0; sweep < balancing_sweeps; ++sweep) {
    std::ranges::fill(loads, 0);
    find_offers(keys, loads, offers);
    for (Vertex row = 0; row < rows_; ++row) {
      const auto [reduced, arc] = offers[row];
      if (arc == no_edge) continue;
      const Number amount = reduced < 0 ? ranges_[row].most : ranges_[row].least;
      if (amount > simplex_.capacity(arc)) return;  // the row needs several edges
      loads[simplex_.arcs()[arc].head] += amount;
    }
    for (Vertex column = rows_; column < root_; ++column)
      adjust_guess(column, loads[column], steps[column], sweep == 0);
  }
}

// Each pass gives each row that wants one another edge. Returns the loads.
template <class Number>
std::vector<Number> SimplexFlow<Number>::fill_rows(std::span<double> keys) {
  const auto& arcs = simplex_.arcs();
  std::vector<Number> loads(root_);
  std::vector<Offer> best(rows_);
  bool has_room = true;
  for (int pass = 0; pass < most_greedy_passes && std::exchange(has_room, false); ++pass) {
    find_offers(keys, loads, best);
    for (Vertex row = 0; row < rows_; ++row) {
      const auto [reduced, arc] = best[row];
      if (arc == no_edge) continue;
      const Number room = ranges_[row].most - loads[row];
      const Number amount = std::min(simplex_.capacity(arc), room);
      if (reduced >= 0 && amount > ranges_[row].least - loads[row]) continue;
      amount == room ? simplex_.hang(row, arc, amount) : simplex_.fill(arc);
      keys[arc] = HUGE_VAL;
      has_room = has_room || amount < room;
      loads[row] += amount;
      loads[arcs[arc].head] += amount;
    }
  }
  return loads;
}

template <class Number>
void SimplexFlow<Number>::hang_on_root(Vertex vertex, Number load) {
  const auto [least, most] = ranges_[vertex];
  const Ties& ties = ties_[vertex];
  if (load > most) return simplex_.hang(vertex, ties.excess, load - most);
  // In a strongly feasible tree, the root can take more from a row, or give more to a column.
  if (ties.lack == no_edge || load > least || (load == least && vertex < rows_ && least < most))
    return simplex_.hang(vertex, ties.slack, most - load);
  if (ties.slack != no_edge) simplex_.fill(ties.slack);
  simplex_.hang(vertex, ties.lack, least - load);
}

template <class Number>
void SimplexFlow<Number>::start() {
  width_ = std::clamp<Number>(reach_, 1, 4 * penalty_);
  std::vector<double> keys(simplex_.arcs().size());
  for (ArcId arc = 0; arc < keys.size(); ++arc) keys[arc] = key_of(simplex_.arcs()[arc].cost, arc);
  if (rows_ >= least_rows_per_column_balanced * (root_ - rows_)) balance_guess(keys);
  const std::vector<Number> loads = fill_rows(keys);
  for (Vertex vertex = 0; vertex < root_; ++vertex) {
    tie(vertex);
    if (vertex >= rows_)
      set_box(vertex, static_cast<Number>(std::round(
                          std::clamp(guess_[vertex], -4 * to_double(penalty_), to_double(penalty_)))));
    if (vertex >= rows_ || loads[vertex] < ranges_[vertex].most || ranges_[vertex].most == 0)
      hang_on_root(vertex, loads[vertex]);
  }
}

// Returns false if the box holds no column back, so that the optimum within it is the true one.
template <class Number>
bool SimplexFlow<Number>::widen_box() {
  bool is_held = false;
  for (Vertex column = rows_; column < root_ && !is_held; ++column)
    is_held = flow_or_0(ties_[column].excess) > 0 ||
              (flow_or_0(ties_[column].lack) > 0 && potential(column) < penalty_);
  if (!is_held || width_ == 4 * penalty_) return false;
  width_ = std::min(box_growth * width_, 4 * penalty_);
  for (Vertex column = rows_; column < root_; ++column) set_box(column, potential(column));
  return true;
}

template <class Number>
auto SimplexFlow<Number>::solve() -> Stage {
  if (width_ == 0) start();
  simplex_.solve();
  if (!widen_box()) return Stage::optimal;
  return width_ < 2 * reach_ ? Stage::near_guess : Stage::held_back;
}

template <class Number>
bool SimplexFlow<Number>::is_short() const {
  return std::ranges::any_of(ties_, [&](const Ties& ties) { return flow_or_0(ties.lack) > 0; });
}

template <class Number>
void SimplexFlow<Number>::check() const {
  simplex_.check();
  std::vector<Number> loads(root_);
  for (ArcId arc = 0; arc < simplex_.arcs().size(); ++arc) {
    const auto& [cost, tail, head] = simplex_.arcs()[arc];
    if (tail == root_ || head == root_) continue;
    for (const Vertex end : {tail, head}) loads[end] += simplex_.flow(arc);
  }
  for (Vertex vertex = 0; vertex < root_; ++vertex) {
    const Number price = potential(vertex);
    const auto [least, most] = ranges_[vertex];
    if (price > penalty_ || loads[vertex] > (price > 0 ? least : most) ||
        loads[vertex] < (price < 0          ? most
                         : price < penalty_ ? least
                                            : 0))
      insist({"the duals do not prove the loads of the flow"});
  }
}

template class SimplexFlow<std::int64_t>;
template class SimplexFlow<Wide>;

}  // namespace pinmatch::engine
