#include "engine/matching/algebraic/witness.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <map>
#include <mutex>
#include <numeric>

#include "algebra/windows.hpp"
#include "engine/matching/algebraic/pass_choice.hpp"
#include "engine/matching/algebraic/prepare.hpp"
#include "engine/matching/algebraic/trial.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

using algebra::Residue;
using algebra::Windows;

// One pass of eliminations, and the edges that its windows yield, from the matrix's last row upwards. Columns
// of a window are rows of the matrix and the reverse.
class Pass {
 public:
  Pass(const Model& model, const Plan& plan, WindowChoice window, Run& run)
      : model_(model),
        plan_(plan),
        run_(run),
        shape_(window.shape),
        first_row_(offset(shape_.column_blocks)),
        first_column_(offset(shape_.row_blocks)),
        first_asked_(size() - std::min(window.rows, size())),
        reservation_(run.memory(), window.stored_bytes, "The witness"),
        execution_(choose_lanes(plan, scratch_bytes_per_point(window), run)),
        target_(plan.grid.target),
        edges_of_row_(size() - first_row_),
        live_rows_(size() - first_column_),
        live_columns_(size() - first_row_) {
    for (EdgeIndex edge = 0; edge < model.edges.size(); ++edge) {
      if (entry(edge).row >= first_row_) edges_of_row_[entry(edge).row - first_row_].push_back(edge);
    }
    std::iota(live_rows_.begin(), live_rows_.end(), 0U);
    std::iota(live_columns_.begin(), live_columns_.end(), 0U);
    for (const Row& row : model.rows) still_needed_.push_back(row.target());
    if (window.stored_bytes > 0) {
      stored_.emplace(*execution_.kernel, plan.field, shape_, (plan.grid_points() + lanes() - 1) / lanes());
      scales_.resize(plan.grid_points());
    }
  }

  // Stops early, perhaps with nothing, if the random elements make a matrix singular at some point.
  std::vector<EdgeIndex> find_edges() {
    Trial trial(model_, plan_, execution_, run_);
    is_shared_ = trial.agrees_to_share(Scheme::lanes);
    std::vector<EdgeIndex> found;
    while (!live_columns_.empty() && first_row_ + live_columns_.back() >= first_asked_) {
      const RowEdges candidates = edges_in(live_columns_.back());
      const std::vector<Residue> shares = sum_shares(candidates, found.empty() ? &trial : nullptr);
      const std::optional<EdgeIndex> edge = best_usable(candidates, shares);
      if (!edge) break;
      found.push_back(*edge);
      if (!stored_ || !can_pivot_on(*edge)) break;
      remove(*edge);
    }
    return found;
  }

 private:
  // The edges of one row, as entries of the window and monomials to weigh them by.
  struct RowEdges {
    std::vector<EdgeIndex> edges;
    std::vector<algebra::Probe> probes;
    Exponents monomials;  // the edge's over what is left of the target
    std::size_t terms = 0;
  };

  struct Pivot {
    std::uint32_t row;
    std::uint32_t column;
    std::vector<std::uint32_t> live_rows;
    std::vector<std::uint32_t> live_columns;
  };

  std::size_t size() const { return plan_.layout.envelope.size(); }
  std::size_t lanes() const { return execution_.kernel->lanes; }
  const algebra::Entry& entry(EdgeIndex edge) const { return plan_.layout.entries[edge]; }
  std::uint32_t offset(std::size_t blocks) const {
    const algebra::Envelope& envelope = plan_.layout.envelope;
    return static_cast<std::uint32_t>(size() - envelope.head().core_size() + 2 * (envelope.lines() - blocks));
  }
  double scratch_bytes_per_point(WindowChoice window) const {
    const auto weights = static_cast<double>(16 * plan_.grid.terms + 32 * shape_.row_blocks);
    return weights + (window.stored_bytes > 0 ? 0 : Windows::bytes_per_point(shape_));
  }

  RowEdges edges_in(std::uint32_t column) const {
    RowEdges candidates;
    std::map<std::uint32_t, std::uint32_t> local_terms;
    for (const EdgeIndex edge : edges_of_row_[column]) {
      const std::uint32_t row = entry(edge).column - first_column_;
      if (!std::binary_search(live_rows_.begin(), live_rows_.end(), row)) continue;
      const auto [term, is_new] = local_terms.try_emplace(entry(edge).term, local_terms.size());
      if (is_new) {
        const Exponents monomial = plan_.grid.quotient(plan_.grid.monomial(term->first), target_);
        candidates.monomials.insert(candidates.monomials.end(), monomial.begin(), monomial.end());
      }
      candidates.edges.push_back(edge);
      candidates.probes.push_back({row, column, term->second});
    }
    candidates.terms = local_terms.size();
    return candidates;
  }

  // Brings the windows up to date, from `trial` or else by the pending pivots, and sums each edge's share
  // while they are in cache. All shares are zero if a matrix was singular.
  std::vector<Residue> sum_shares(const RowEdges& candidates, const Trial* trial) {
    std::vector<Residue> totals(candidates.edges.size());
    if (totals.empty()) return totals;
    std::mutex mutex;
    std::atomic<bool> singular = false;
    const double pivot_operations =
        plan_.grid.points * 4 * static_cast<double>(live_rows_.size() * live_columns_.size() + 100);
    const int threads = trial != nullptr
                            ? execution_.threads
                            : std::min(execution_.threads, useful_threads(pivot_operations, run_));
    const PointRange points = is_shared_
                                  ? run_.collectives().own_part(plan_.grid_points(), algebra::max_lanes)
                                  : PointRange{0, plan_.grid_points()};
    run_.progress().weigh_work(is_shared_ ? run_.options().cluster.size : 1);
    share_points(run_, threads, points, execution_.batch(), [&](Share& share, ProgressPoll& poll) {
      std::vector<Residue> sums(totals.size());
      if (!sum_own_points(candidates, trial, share, poll, sums)) singular = true;
      const std::lock_guard lock(mutex);
      for (std::size_t i = 0; i < sums.size(); ++i) totals[i] = plan_.field.add(totals[i], sums[i]);
    });
    run_.progress().weigh_work(1);
    pending_.clear();
    if (is_shared_) singular = !run_.collectives().sum_unless_failed(totals, singular, plan_.field);
    if (singular) std::fill(totals.begin(), totals.end(), 0);
    return totals;
  }

  bool sum_own_points(const RowEdges& candidates, const Trial* trial, Share& share, ProgressPoll& poll,
                      std::span<Residue> sums) {
    const std::size_t stride = execution_.batch();
    std::optional<Trial::LaneEvaluator> in_lanes;
    if (trial != nullptr) in_lanes.emplace(*trial);
    std::optional<Windows> own;
    Windows& windows =
        stored_ ? *stored_ : own.emplace(*execution_.kernel, plan_.field, shape_, execution_.groups);
    std::vector<Residue> own_scales(stride);
    MonomialWalk walk(plan_.field, plan_.grid.orders, plan_.roots, candidates.monomials, candidates.terms);
    std::vector<Residue> weights(candidates.terms * stride);

    while (const auto range = share.next()) {
      const Windows::Batch batch{stored_ ? range->first / lanes() : 0, range->count};
      const std::span<Residue> scales(stored_ ? &scales_[range->first] : own_scales.data(), range->count);
      if (in_lanes) {
        algebra::Evaluator& evaluator = in_lanes->at(*range);
        const auto determinants = evaluator.factor(range->count, poll.callback(range->count));
        if (std::find(determinants.begin(), determinants.end(), 0U) != determinants.end()) return false;
        std::copy(determinants.begin(), determinants.end(), scales.begin());
        windows.invert(batch, evaluator, poll.callback());
      }
      if (!apply_pivots(windows, batch, scales)) return false;
      walk.evaluate(range->first, range->count, weights, stride);
      for (std::size_t term = 0; term < candidates.terms; ++term) {
        for (std::size_t i = 0; i < stride; ++i) {
          Residue& weight = weights[term * stride + i];
          weight = i < range->count ? plan_.field.multiply(weight, scales[i]) : 0;
        }
      }
      windows.probe(batch, candidates.probes, weights, stride, sums);
      poll.step(execution_.groups * live_rows_.size() * live_columns_.size() + 1000);
    }
    return true;
  }

  bool apply_pivots(Windows& windows, Windows::Batch batch, std::span<Residue> scales) const {
    // Of a Pfaffian's two pivots the second mirrors the first, and only the first scales it.
    for (const Pivot& pivot : pending_) {
      if (!windows.pivot(batch, pivot.row, pivot.column, pivot.live_rows, pivot.live_columns, scales))
        return false;
      scales = {};
    }
    return true;
  }

  // A Pfaffian's minor drops both ends as rows and as columns, so both must be among the window's columns.
  bool can_pivot_on(EdgeIndex edge) const { return model_.bipartite || entry(edge).column >= first_row_; }

  // Prefers edges that let the pass go on, then the scarcest colour, whose axis shrinks the fastest in
  // proportion, and then the diagonal, which leaves the other rows their own.
  std::optional<EdgeIndex> best_usable(const RowEdges& candidates, std::span<const Residue> shares) const {
    const auto rank = [&](EdgeIndex edge) {
      const auto colour = model_.edges[edge].colour;
      const std::int64_t distance = std::int64_t{entry(edge).row} - entry(edge).column;
      return std::tuple(!can_pivot_on(edge), model_.has_colours() ? still_needed_[colour] : 0,
                        std::abs(distance));
    };
    std::optional<EdgeIndex> best;
    for (std::size_t i = 0; i < shares.size(); ++i) {
      if (shares[i] != 0 && (!best || rank(candidates.edges[i]) < rank(*best))) best = candidates.edges[i];
    }
    return best;
  }

  void remove(EdgeIndex edge) {
    assert(stored_ && can_pivot_on(edge));
    const auto add_pivot = [&](std::uint32_t matrix_row, std::uint32_t matrix_column) {
      std::erase(live_rows_, matrix_column - first_column_);
      std::erase(live_columns_, matrix_row - first_row_);
      pending_.push_back({matrix_column - first_column_, matrix_row - first_row_, live_rows_, live_columns_});
    };
    add_pivot(entry(edge).row, entry(edge).column);
    if (!model_.bipartite) add_pivot(entry(edge).column, entry(edge).row);
    target_ = plan_.grid.quotient(target_, plan_.grid.monomial(entry(edge).term));
    if (model_.has_colours()) --still_needed_[model_.edges[edge].colour];
  }

  const Model& model_;
  const Plan& plan_;
  Run& run_;
  algebra::WindowShape shape_;
  std::uint32_t first_row_;  // of the matrix, that the window covers
  std::uint32_t first_column_;
  std::size_t first_asked_;  // the first row whose edges are all in the window
  Reservation reservation_;
  ExecutionPlan execution_;
  bool is_shared_ = false;  // with other processes
  Exponents target_;
  std::vector<Wide> still_needed_;  // by colour
  std::vector<std::vector<EdgeIndex>> edges_of_row_;
  std::vector<std::uint32_t> live_rows_;  // of the window
  std::vector<std::uint32_t> live_columns_;
  std::vector<Pivot> pending_;
  std::optional<Windows> stored_;
  std::vector<Residue> scales_;  // by point, the determinant or Pfaffian of what is left of the matrix
};

}  // namespace

std::vector<std::uint32_t> recover_witness(Model& model, Grid grid, const PartsSolver& solve_parts,
                                           Run& run) {
  constexpr int most_failures = 1000;  // in a row; a pass fails with probability well below one half
  run.progress().begin(Phase::recovering_witness, 0);
  for (int failures = 0; grid.points > 1;) {
    bool has_dissected = false;
    {
      const auto [plan, window, dissects] = choose_pass(model, std::move(grid), run);
      run.progress().expect(plan.grid.points * plan.layout.envelope.operations() / window.share);
      const std::vector<EdgeIndex> edges = Pass(model, plan, window, run).find_edges();
      failures = edges.empty() ? failures + 1 : 0;
      has_dissected = dissects;
      take(model, edges);
    }
    Proof unrecorded;
    Prepared prepared = prepare(model, Effort::economical, unrecorded, run);
    if (prepared.refutation || failures == most_failures) throw std::logic_error("the witness was lost");
    grid = std::move(prepared.grid);
    if (!has_dissected || grid.points == 1) continue;
    if (std::optional<std::vector<std::uint32_t>> witness = solve_parts(model, grid))
      return std::move(*witness);
  }
  return complete_with_mates(model);
}

}  // namespace pinmatch::engine
