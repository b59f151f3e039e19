// What a pass over the grid will take, worked out before any of it is done.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "algebra/field.hpp"
#include "engine/matching/grid.hpp"
#include "engine/matching/layout.hpp"
#include "engine/run.hpp"

namespace pinmatch::engine {

// Who does the work. Unlike the rest of a plan this depends on the machine, and it affects no result.
struct Crew {
  const algebra::Kernel* kernel;
  int threads;
  std::size_t groups;  // per thread and batch
  double bytes;

  std::size_t batch() const { return groups * kernel->lanes; }
};

struct Plan {
  Grid grid;
  Layout layout;
  algebra::Field field;
  std::vector<algebra::Residue> roots;  // by axis
  int trials;
  double error_bound;  // that one given coefficient, not zero as a polynomial, vanishes in every trial

  std::uint64_t points() const { return static_cast<std::uint64_t>(grid.points); }
  double operations_per_point() const;
  double shared_bytes() const;
  double bytes_per_thread(std::size_t batch) const;
};

// Throws Declined if so many determinants of this size, at so many operations each, cannot fit the limits.
void require_feasible(double points, std::size_t size, double operations_each, const Run& run);

// For a pruned problem and its grid of two points or more. With `prime_bits` 0, the prime is the smallest
// that reaches `error` in the fewest trials. Throws Declined if the grid is past max_points.
Plan make_plan(const Problem& problem, Grid grid, double error, int prime_bits, Run& run);

// For comparing routes before there is a grid. The problem must be pruned.
double estimate_operations_per_point(const Problem& problem, Run& run);

// The fastest crew that fits in the free memory, if each point of a batch takes `bytes_per_point` beside its
// matrix. Throws Declined if none does.
Crew choose_crew(const Plan& plan, double bytes_per_point, const Run& run);

// The same, after checking the operations against the limits. Notes the plan in the result.
Crew commit_to(const Plan& plan, Run& run);

// How many threads so many operations keep busy.
int useful_threads(double operations, const Run& run);

}  // namespace pinmatch::engine
