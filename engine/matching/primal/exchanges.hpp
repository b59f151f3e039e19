// The matchings near a cheapest one. Any other differs from it by disjoint exchanges: alternating cycles, and
// alternating paths whose ends may be unmatched. No exchange lowers the price, so a solution within a small
// slack is made of a few cheap ones. Listing those and trying their combinations finds the best solution, or
// shows that there is none. Both steps take time that is exponential in the slack, and end at a limit on
// their steps.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/matching/oracle/event_heap.hpp"
#include "engine/matching/relax/relaxation.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {

class Exchanges {
 public:
  // All three must outlive it.
  Exchanges(const Model& model, const Adjacency& adjacency, const DualBound& bound, Run& run);

  // Adds all that a solution of at most this cost could have. Returns false if the steps run out first.
  bool add_all(std::span<const Wide> reduced_costs, Wide cutoff, double most_steps);

  // Adds those by which another matching of the model differs.
  void add_differences(std::span<const EdgeIndex> matching);

  // Offers the incumbent the solutions that they give, and misses none of at most this cost. Returns false if
  // the steps run out before all combinations are tried.
  bool combine(Wide cutoff, double most_steps, Incumbent& incumbent);

  std::uint64_t steps() const { return steps_; }
  static double bytes(double steps) { return 4 * std::min(steps, most_listing_steps); }

 private:
  static constexpr double most_listing_steps = 0x1p22;

  struct Exchange {
    Wide price;  // what it adds
    Wide cost;
    std::uint32_t first_vertex;  // of its part of `touched_`
    std::uint32_t end_vertex;
    std::uint32_t first_sum;
    std::uint32_t end_sum;
  };

  // A vertex of an exchange, and its edge afterwards.
  struct Touch {
    Vertex vertex;
    EdgeIndex edge;
  };

  struct RowSum {
    Wide change;
    std::size_t row;
  };

  void spend(std::size_t steps) {
    steps_ += steps;
    poll_.step(steps);
  }

  Vertex other_end(EdgeIndex edge, Vertex vertex) const;
  void record(Wide most_price);
  void reach(Vertex hole, Wide distance, std::vector<Wide>& distances);
  void reach_by(Vertex vertex, Wide distance, std::vector<Wide>& distances);
  void spread(std::vector<Wide>& distances);
  void measure_paths();
  void extend(Vertex hole, Wide slack);
  void start_from(Vertex start);

  bool is_free(const Exchange& exchange);
  void apply(const Exchange& exchange, int sign);
  void mark(const Exchange& exchange, std::uint8_t is_used);
  void keep_if_better();
  void try_greedily();
  void try_from(std::size_t first, Wide price);

  const Model* model_;
  const Adjacency* adjacency_;
  const DualBound* bound_;
  ProgressPoll poll_;
  std::uint64_t steps_ = 0;
  std::uint64_t last_step_ = 0;
  std::vector<EdgeIndex> edge_at_;  // in the cheapest matching
  std::vector<std::uint8_t> is_used_;
  std::vector<Exchange> exchanges_;
  std::vector<Touch> touched_;
  std::vector<RowSum> row_sums_;

  // While listing.
  std::span<const Wide> reduced_costs_;
  std::vector<Touch> path_;
  std::vector<Wide> scratch_;
  // By vertex: at least so much of the slack is needed to finish a path, or the cycle, once it has lost its
  // edge.
  std::vector<Wide> to_end_;
  std::vector<Wide> to_start_;
  std::vector<Vertex> reached_;
  EventHeap<Wide> queue_;
  Vertex start_ = 0;
  bool is_cycle_ = false;
  Wide slack_ = 0;

  // While combining.
  std::vector<const Exchange*> chosen_;
  std::vector<Wide> sums_;
  std::size_t broken_rows_ = 0;
  Wide cost_ = 0;
  Incumbent* incumbent_ = nullptr;
};

// Looks for solutions among the combinations of the matchings that a relaxation mixes. Returns its steps.
double cross_mix(const Model& model, const Adjacency& adjacency, const Relaxation& relaxation,
                 Incumbent& incumbent, Run& run);

}  // namespace pinmatch::engine
