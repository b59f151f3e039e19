// The best matching under quotas and budgets. The relaxation gives a bound, and the optimum is mostly just
// above it. A solution that costs little more has only edges of small reduced cost, so the search is for
// those: it takes a ceiling a little above the bound, searches the small core that this leaves to the end,
// and raises the ceiling if there was none.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/matching/optimize/edge_scan.hpp"
#include "engine/matching/optimize/root.hpp"
#include "engine/matching/search/search.hpp"

namespace pinmatch::engine {

class Optimizer {
 public:
  // The graph and the goal must outlive it.
  Optimizer(const Multigraph& graph, const Goal& goal, Run& run);

  // Returns whether the question is settled, or false once it has taken so many steps in all; it can then go
  // on. After Stopped, what it has found is still valid.
  bool advance(double most_steps);

  // Costs are negated for a goal that maximizes them.
  const std::optional<Solution>& best() const { return task_.best; }
  std::optional<Wide> bound() const { return has_bound_ ? std::optional(task_.enough) : std::nullopt; }
  const Model& model() const { return model_; }
  const char* method() const { return method_; }
  double steps() const { return steps_; }

  // Takes a matching of the right size from elsewhere, if it meets the rest of the goal.
  void offer(std::span<const std::uint32_t> edges);

  // If it is settled without a solution, and by the size or by the relaxation.
  const std::optional<MatchCertificate>& certificate() const { return certificate_; }

  // If that is by the size: the most edges that a matching has.
  std::optional<std::int64_t> shortfall() const { return shortfall_; }

  // The least of a row's sum over the matchings, or with a sign of -1 the most. There must be no row for the
  // size.
  Wide extreme_of(std::size_t row, int sign);

 private:
  // The search under one ceiling.
  struct Stage {
    explicit Stage(Core its_core) : core(std::move(its_core)) {}

    Core core;
    std::optional<Reservation> memory;
    SearchTree tree;
    int level = 0;
    std::optional<MatchingSearch> walks;
    bool are_walks_complete = false;
  };

  bool relax();
  void show_progress();
  Wide next_ceiling();
  void begin_stage();
  bool branch_round();
  bool walk_round();
  std::vector<double> relaxed_sums(const Core& core) const;

  const Goal* goal_;
  Run* run_;
  Reservation memory_;
  Model model_;
  Root root_;
  NodeTask task_;
  bool has_bound_ = false;
  bool is_relaxed_ = false;
  const char* method_ = "presolve";
  double steps_ = 0;
  std::optional<MatchCertificate> certificate_;
  std::optional<std::int64_t> shortfall_;

  Wide ceiling_ = 0;
  Wide margin_ = 0;  // of the next ceiling above the bound
  int stages_ = 0;
  std::vector<RatedEdge> candidates_;
  Wide candidates_slack_ = -1;
  std::optional<Stage> stage_;
  Random random_;
  std::string walk_method_;
  Proof unrecorded_;
};

}  // namespace pinmatch::engine
