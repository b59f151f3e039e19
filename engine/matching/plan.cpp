#include "engine/matching/plan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "algebra/dispatch.hpp"
#include "algebra/evaluator.hpp"
#include "engine/machine.hpp"

namespace pinmatch::engine {
namespace {

// No kernel is faster below this, and zero pivots stay rare.
constexpr int least_prime_bits = 46;

struct Repetition {
  int trials;
  double error_bound;
};

// A coefficient of the determinant is a polynomial of degree n in the arcs' random elements. Unless it is the
// zero polynomial, it vanishes with probability at most n/q (Schwartz and Zippel).
Repetition repeat_until(double error, std::size_t degree, double prime) {
  const double miss = static_cast<double>(degree) / prime;
  if (miss >= 1) throw std::logic_error("the prime is too small for the matrix");
  Repetition repetition{1, miss};
  for (; repetition.error_bound > error; ++repetition.trials) repetition.error_bound *= miss;
  // An underflow must not pass for a proof.
  repetition.error_bound = std::max(repetition.error_bound, std::numeric_limits<double>::denorm_min());
  return repetition;
}

std::uint64_t choose_prime(const Grid& grid, std::size_t degree, double error, int bits) {
  std::uint64_t order = 1;
  for (const std::uint64_t each : grid.orders) order = std::lcm(order, each);
  const auto trials = [&](double prime) { return repeat_until(error, degree, prime).trials; };
  const bool is_free = bits == 0;
  const int fewest = trials(std::ldexp(1.0, algebra::max_prime_bits));
  for (bits = is_free ? least_prime_bits : bits; bits <= algebra::max_prime_bits; ++bits) {
    if (is_free && trials(std::ldexp(1.0, bits)) > fewest) continue;
    const std::uint64_t prime = algebra::largest_prime(bits, order).value_or(0);
    if (prime <= degree) continue;
    if (!is_free || bits == algebra::max_prime_bits || trials(static_cast<double>(prime)) == fewest)
      return prime;
  }
  throw Declined("No prime below 2^50 has roots of unity of order " + std::to_string(order) + ".");
}

std::string describe(double points, std::size_t size) {
  return "The plan, " + rough_number(points) + " determinants of size " + std::to_string(size) + ",";
}

}  // namespace

double Plan::operations_per_point() const {
  return layout.envelope.operations() + static_cast<double>(layout.entries.size() + 8 * grid.terms);
}

double Plan::shared_bytes() const {
  return algebra::MatrixFamily::bytes(layout.envelope, layout.entries.size());
}

double Plan::bytes_per_thread(std::size_t batch) const {
  const auto walks = static_cast<double>(64 * grid.terms * (grid.orders.size() + 1));
  return algebra::Evaluator::bytes(layout.envelope, grid.terms, batch) + walks;
}

void require_feasible(double points, std::size_t size, double operations_each, const Run& run) {
  run.require_operations(points * operations_each, describe(points, size));
  if (points > max_points)
    throw Declined(describe(points, size) + " is past the limit of 2^40 determinants.");
}

Plan make_plan(const Problem& problem, Grid grid, double error, int prime_bits, Run& run) {
  if (grid.points > max_points) {
    const std::size_t size = problem.bipartite ? problem.pairs() : problem.vertices;
    require_feasible(grid.points, size, static_cast<double>(problem.arcs.size()), run);
  }
  Layout layout = make_layout(problem, grid, run);
  const algebra::Field field(choose_prime(grid, problem.pairs(), error, prime_bits));
  std::vector<algebra::Residue> roots;
  for (const std::uint64_t order : grid.orders) roots.push_back(field.root_of_unity(order));
  const auto [trials, error_bound] = repeat_until(error, problem.pairs(), static_cast<double>(field.prime()));
  return {std::move(grid), std::move(layout), field, std::move(roots), trials, error_bound};
}

double estimate_operations_per_point(const Problem& problem, Run& run) {
  Grid grid;
  grid.points = max_points;
  grid.term_of_arc.resize(problem.arcs.size());
  return make_layout(problem, grid, run).envelope.operations() + static_cast<double>(problem.arcs.size());
}

int useful_threads(double operations, const Run& run) {
  constexpr double operations_per_thread = 0x1p19;  // several times the cost of waking one
  return static_cast<int>(
      std::clamp(operations / operations_per_thread, 1.0, static_cast<double>(run.threads())));
}

Crew choose_crew(const Plan& plan, double bytes_per_point, const Run& run) {
  const algebra::Envelope& envelope = plan.layout.envelope;
  const auto bytes_of = [&](const algebra::Kernel& kernel, std::size_t groups) {
    return plan.bytes_per_thread(groups * kernel.lanes) +
           bytes_per_point * static_cast<double>(groups * kernel.lanes);
  };
  const double shared = plan.shared_bytes();
  const double room = run.free_bytes() - shared;

  // A kernel with fewer lanes needs less memory.
  const algebra::Kernel* forced = forced_kernel();
  const std::vector<const algebra::Kernel*> kernels =
      forced != nullptr ? std::vector{forced} : algebra::available_kernels();
  const algebra::Kernel& kernel =
      **std::find_if(kernels.begin(), kernels.end() - 1,
                     [&](const algebra::Kernel* each) { return bytes_of(*each, 1) <= room; });
  run.require_bytes(shared + bytes_of(kernel, 1), describe(plan.grid.points, envelope.size()));

  const double vectors = std::ceil(plan.grid.points / static_cast<double>(kernel.lanes));
  const int wanted = useful_threads(plan.grid.points * plan.operations_per_point(), run);
  const double threads =
      std::max(1.0, std::min({static_cast<double>(wanted), vectors, std::floor(room / bytes_of(kernel, 1))}));
  std::size_t groups = std::min(algebra::Evaluator::best_groups(kernel, envelope),
                                static_cast<std::size_t>(std::ceil(vectors / threads)));
  while (groups > 1 && threads * bytes_of(kernel, groups) > room) --groups;
  return {&kernel, static_cast<int>(threads), groups, shared + threads * bytes_of(kernel, groups)};
}

Crew commit_to(const Plan& plan, Run& run) {
  const std::size_t size = plan.layout.envelope.size();
  const double operations = plan.trials * plan.operations_per_point();
  require_feasible(plan.grid.points, size, operations, run);
  const Crew crew = choose_crew(plan, 0, run);
  run.record({crew.kernel->name, crew.threads, static_cast<std::int64_t>(size), plan.grid.points, plan.trials,
              plan.field.prime(), plan.grid.points * operations, crew.bytes});
  return crew;
}

}  // namespace pinmatch::engine
