// The all-reduce operations by which the ranks of a cluster share one call. Results depend on no machine, so
// all ranks come to the same passes over points, and each can take a part of those.
//
// A limit can end one rank's call anywhere. So every exchange begins with an all-reduce of fixed size on the
// ranks' status, and a rank that ends takes part in one more to say so. Then the others stop too, and none
// waits for ever.
#pragma once

#include <cstdint>
#include <span>

#include "algebra/field.hpp"
#include "pinmatch/options.hpp"

namespace pinmatch::engine {

struct PointRange {
  std::uint64_t first;
  std::size_t count;
};

class Collectives {
 public:
  explicit Collectives(const Cluster& cluster) : cluster_(&cluster), is_active_(cluster.size > 1) {}

  // Whether a pass pays for the exchanges. Its figures must be the same on every machine.
  bool are_of_use(double operations, double points) const {
    // Milliseconds, against two all-reduces. To measure it, time `pinmatch-mpi solve --method algebraic`.
    constexpr double least_operations = 0x1p24;
    return is_active_ && operations >= least_operations && points > 1;
  }

  // Whether all have made this choice. `step` tells this pass from any other. Throws Stopped if a process
  // has left.
  bool agree(std::uint64_t step, std::uint64_t choice);

  // It begins at a multiple of `unit`.
  PointRange own_part(std::uint64_t points, std::uint64_t unit) const;

  // Replaces each value by its sum over all processes, or returns false if the part of any has failed. Throws
  // Stopped if one has left.
  bool sum_unless_failed(std::span<algebra::Residue> values, bool has_failed, const algebra::Field& field);

  void leave();

 private:
  bool all_reduce_status(bool is_leaving, std::uint64_t choice);

  const Cluster* cluster_;
  bool is_active_;
  std::uint64_t history_ = 0;  // a hash of the steps so far
};

}  // namespace pinmatch::engine
