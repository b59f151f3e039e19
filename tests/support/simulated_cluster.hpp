// A sweep on a large cluster, in simulated time. The coordinator, its reorder buffer and each rank's dealings
// with it are the real ones. The ranks' threads, the network, the input and the output are models.
#pragma once

#include <cstdint>

namespace pinmatch::test {

struct SimulatedCluster {
  int ranks;
  int threads;                   // on each
  double item_seconds;           // the mean of an exponential distribution
  double seconds;                // after which the sweep is cut off
  double slow_item_seconds = 0;  // of one early item, unless 0
};

struct SimulatedSweep {
  double busy_share;           // of all cores, from the start
  double messages_per_second;  // to and from the coordinator
  std::uint64_t items_written;
  bool is_in_order;
};

SimulatedSweep simulate(const SimulatedCluster& cluster);

}  // namespace pinmatch::test
