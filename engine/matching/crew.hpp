// Who carries a plan out, and by which route. This depends on the machine. It affects no result, because
// every route and kernel computes the same field elements.
#pragma once

#include <cstddef>

#include "engine/matching/plan.hpp"

namespace pinmatch::engine {

struct Crew {
  const algebra::Kernel* kernel;
  Route route;
  int threads;
  std::size_t groups;  // in the lanes: per thread and batch
  bool shares_matrix;  // otherwise: whether the threads work on one matrix together
  double bytes;
  double time;  // for one trial, in units of one operation in dense lanes

  std::size_t batch() const { return groups * kernel->lanes; }
};

// What the lanes need for all threads, and for one thread with a batch of this many points.
double shared_bytes(const Workload& workload);
double bytes_per_thread(const Workload& workload, std::size_t batch);

// The fastest crew for the lanes that fits in the free memory, if each point of a batch takes
// `bytes_per_point` beside its matrix. Throws Declined if none does.
Crew choose_lanes(const Plan& plan, double bytes_per_point, const Run& run);

// The fastest crew on any route. Notes the plan in the result, and throws Declined if it cannot fit the
// limits.
Crew commit_to(const Plan& plan, Run& run);

// A plan alone does this much work outside the determinants, rather than estimate it.
constexpr double slight_scalar_steps = 0x1p19;

// For a plan alone: notes work that takes no determinant, in steps of a nanosecond or two.
void foresee_scalar_work(double steps, double bytes, Run& run);

// How many threads so many operations keep busy.
int useful_threads(double operations, const Run& run);

}  // namespace pinmatch::engine
