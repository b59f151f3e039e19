#include "engine/matching/relax/congruences.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "engine/matching/relax/hermite.hpp"
#include "engine/matching/relax/lattice.hpp"

namespace pinmatch::engine {
namespace {

// Whether a certificate can name both ends. The least count is 0 if the goal gives none.
bool is_closed(const Model& model, std::size_t index) {
  const Row& row = model.rows[index];
  if (index == model.size_row) return row.is_equation() && !row.is_open();
  return row.has_most && (row.has_least || index < model.colours);
}

// The narrowest rows that have at most so many points together, in order.
std::vector<std::uint32_t> narrow_rows(const Model& model, std::size_t most_points) {
  std::vector<std::pair<Wide, std::uint32_t>> widths;
  for (std::uint32_t row = 0; row < model.rows.size(); ++row) {
    if (is_closed(model, row)) widths.emplace_back(model.rows[row].most - model.rows[row].least + 1, row);
  }
  std::ranges::sort(widths);
  std::vector<std::uint32_t> rows;
  Wide points = 1;
  for (const auto& [width, row] : widths) {
    if (width < 1 || (points *= width) > static_cast<Wide>(most_points)) break;
    rows.push_back(row);
  }
  std::ranges::sort(rows);
  return rows;
}

// The cycles join the basis a few at a time. Mostly some point of the ranges is soon within their lattice.
// Otherwise a congruence separates a point from it, and either every edge obeys that, or the cycles of some
// that do not come next.
class JointLattice {
 public:
  JointLattice(const Model& model, const SpanningForest& forest, std::vector<std::uint32_t> rows, Run& run)
      : model_(&model),
        forest_(&forest),
        run_(&run),
        poll_(run),
        rows_(std::move(rows)),
        basis_(rows_.size()) {
    places_.assign(model.rows.size(), no_row);
    for (std::uint32_t place = 0; place < rows_.size(); ++place) places_[rows_[place]] = place;
    // Neighbouring edges have similar cycles, so the edges are visited in large strides.
    stride_ = model.edges.size() * 5 / 13;
    while (std::gcd(stride_, model.edges.size()) != 1) ++stride_;
  }

  Refutation refute(std::span<const Wide> sums, Proof& proof) {
    // A congruence on one row is the easiest to read, and in a small graph trying each is quicker than the
    // basis.
    constexpr std::size_t few_steps = 4096;
    for (std::size_t place = 0; place < rows_.size() && rows_.size() * model_->edges.size() < few_steps;
         ++place) {
      const Multipliers multipliers = only_row(*model_, rows_[place], 1);
      const Congruence alone{multipliers,
                             find_lattice(*model_, *forest_, price_edges(*model_, multipliers), *run_)};
      if (alone.lattice.step != 1 && rules_out_all(alone)) return conclude(alone, proof);
    }
    if (rows_.empty()) return std::nullopt;

    std::vector<Congruence> found;
    Point point = first_point();
    do {
      if (std::ranges::any_of(found, [&](const Congruence& each) { return rules_out(each, point); }))
        continue;
      std::optional<Congruence> congruence = separate(point, sums);
      if (!congruence) return std::nullopt;
      if (rules_out_all(*congruence)) return conclude(*congruence, proof);
      congruence->lattice.potentials = {};
      found.push_back(std::move(*congruence));
    } while (advance(point));
    return proof.refute_by_congruences();
  }

  // The point has an entry for every row of the model.
  std::optional<Multipliers> broken_by(std::span<const Wide> point, std::span<const Wide> sums) {
    Point part;
    for (const std::uint32_t row : rows_) part.push_back(point[row]);
    std::optional<Congruence> congruence = separate(part, sums);
    return congruence ? std::optional(std::move(congruence->multipliers)) : std::nullopt;
  }

 private:
  using Point = HermiteBasis::Vector;

  // Every matching's price under the multipliers is on the lattice.
  struct Congruence {
    Multipliers multipliers;
    Lattice lattice;
  };

  Point first_point() const {
    Point point;
    for (const std::uint32_t row : rows_) point.push_back(model_->rows[row].least);
    return point;
  }

  // Returns false after the last.
  bool advance(Point& point) {
    poll_.step(4 * rows_.size());
    for (std::size_t place = 0; place < rows_.size(); ++place) {
      if (++point[place] <= model_->rows[rows_[place]].most) return true;
      point[place] = model_->rows[rows_[place]].least;
    }
    return false;
  }

  bool rules_out(const Congruence& congruence, const Point& point) const {
    Wide price = 0;
    for (std::size_t place = 0; place < rows_.size(); ++place)
      price += congruence.multipliers.of_rows[rows_[place]] * point[place];
    return !congruence.lattice.has(price);
  }

  bool rules_out_all(const Congruence& congruence) {
    for (Point point = first_point(); rules_out(congruence, point);) {
      if (!advance(point)) return true;
    }
    return false;
  }

  std::string conclude(const Congruence& congruence, Proof& proof) const {
    return proof.refute_by_congruence(*model_, congruence.multipliers, congruence.lattice.potentials,
                                      congruence.lattice.step);
  }

  // Nothing if the point is on the lattice, or the congruences that it breaks are too long to use.
  std::optional<Congruence> separate(const Point& point, std::span<const Wide> sums) {
    constexpr Wide most_weight_factor =
        16;  // so that the potentials of 64-bit weights stay within a certificate's limit
    Point gap = point;
    for (std::size_t place = 0; place < rows_.size(); ++place) gap[place] -= sums[rows_[place]];
    std::size_t seen =
        std::exchange(has_cycles_, true) ? 0 : add_cycles([](EdgeIndex /*edge*/) { return true; });
    while (const std::optional<HermiteBasis::Congruence> broken = basis_.separate(gap)) {
      Congruence congruence{only_row(*model_, 0, 0), {}};
      std::vector<Wide>& factors = congruence.multipliers.of_rows;
      for (std::size_t place = 0; place < broken->factors.size(); ++place)
        factors[rows_[place]] = broken->factors[place];
      const Wide of_weight = model_->weight_row == no_row ? 0 : factors[model_->weight_row];
      if (broken->factors.empty() || std::max(of_weight, -of_weight) > most_weight_factor) {
        if (seen > 2 * model_->edges.size() || model_->edges.empty()) break;
        seen += add_cycles([](EdgeIndex /*edge*/) { return true; });
        continue;
      }
      const EdgePrices prices = price_edges(*model_, congruence.multipliers);
      congruence.lattice = find_lattice(*model_, *forest_, prices, *run_);
      if (rules_out(congruence, point)) return congruence;
      const std::vector<Wide> potentials = forest_->potentials(prices);
      const Lattice obeyed{0, broken->modulus};
      add_cycles([&](EdgeIndex index) {
        const Edge& edge = model_->edges[index];
        return !obeyed.has(prices[index] - (potentials[edge.u] + potentials[edge.v]) / 2);
      });
    }
    return std::nullopt;
  }

  // Returns how many edges it looked at.
  template <class IsWanted>
  std::size_t add_cycles(IsWanted is_wanted) {
    std::size_t seen = 0;
    for (std::size_t wanted = rows_.size() + 2; wanted > 0 && seen < model_->edges.size(); ++seen) {
      next_ = (next_ + stride_) % model_->edges.size();
      poll_.step(8);
      if (!is_wanted(static_cast<EdgeIndex>(next_))) continue;
      Point sums(rows_.size());
      forest_->for_each_term(static_cast<EdgeIndex>(next_), [&](EdgeIndex edge, int factor) {
        model_->for_each_entry(model_->edges[edge], [&](std::uint32_t row, Wide entry) {
          if (places_[row] != no_row) sums[places_[row]] += factor * entry;
        });
        poll_.step(4);
      });
      basis_.insert(sums, poll_);
      --wanted;
    }
    return seen;
  }

  const Model* model_;
  const SpanningForest* forest_;
  Run* run_;
  ProgressPoll poll_;
  std::vector<std::uint32_t> rows_;    // by coordinate of the lattice
  std::vector<std::uint32_t> places_;  // by row: its coordinate, if it has one
  HermiteBasis basis_;
  std::size_t stride_;
  std::size_t next_ = 0;
  bool has_cycles_ = false;
};

}  // namespace

LatticeVerdict check_weight_lattice(Model& model, const Adjacency& adjacency, Proof& proof, Run& run) {
  if (model.weight_row == no_row) return {};
  Multipliers multipliers = only_row(model, model.weight_row, 1);
  // If the size is known, only the weights' differences count.
  Wide shift = 0;
  if (model.size_row != no_row && is_closed(model, model.size_row) && !model.edges.empty()) {
    multipliers.of_rows[model.size_row] = -Wide{model.edges.front().weight};
    shift = model.edges.front().weight * model.rows[model.size_row].target();
  }
  const Lattice lattice =
      find_lattice(model, SpanningForest(model, adjacency, run), price_edges(model, multipliers), run);
  Row& row = model.rows[model.weight_row];
  const Wide least = lattice.step == 0 ? std::max(row.least, lattice.base + shift)
                                       : lattice.round_up(row.least - shift) + shift;
  const Wide most = lattice.step == 0 ? std::min(row.most, lattice.base + shift)
                                      : lattice.round_down(row.most - shift) + shift;
  if (least > most && (!proof.is_recording() || is_closed(model, model.weight_row)))
    return {proof.refute_by_congruence(model, multipliers, lattice.potentials, lattice.step)};
  if (!proof.is_recording()) std::tie(row.least, row.most) = std::pair(least, most);
  return {std::nullopt, lattice.step};
}

Refutation check_joint_lattice(const Model& model, const Adjacency& adjacency, std::span<const Wide> sums,
                               std::size_t most_points, Proof& proof, Run& run) {
  if (!model.has_colours()) return std::nullopt;
  const SpanningForest forest(model, adjacency, run);
  return JointLattice(model, forest, narrow_rows(model, most_points), run).refute(sums, proof);
}

std::optional<Multipliers> congruence_broken_by(std::span<const Wide> point, const Model& model,
                                                const Adjacency& adjacency, std::span<const Wide> sums,
                                                Run& run) {
  // The count of the unlisted colours follows from the others and the size.
  std::vector<std::uint32_t> rows;
  for (std::uint32_t row = 0; row < model.rows.size(); ++row) {
    if (row + 1 != model.colours && (model.is_count(row) || model.rows[row].is_equation()))
      rows.push_back(row);
  }
  const SpanningForest forest(model, adjacency, run);
  return JointLattice(model, forest, std::move(rows), run).broken_by(point, sums);
}

double congruence_steps(const Model& model) {
  const auto rows = static_cast<double>(model.rows.size());
  return rows * rows * rows;
}

double congruence_bytes(const Model& model) {
  const auto colours = static_cast<double>(model.colours);
  return colours * colours * (64 + colours / 8);
}

}  // namespace pinmatch::engine
