// One simulated sweep. It prints the share of the cores that were busy, and the coordinator's messages a
// second.
//
//   bench_cluster RANKS THREADS ITEM_SECONDS SECONDS SLOW_ITEM_SECONDS
#include <malloc.h>

#include <iostream>
#include <string>

#include "support/simulated_cluster.hpp"

int main(int count, char** words) {  // NOLINT(bugprone-exception-escape)
  if (count != 6) return 2;
  // The ranks share the coordinator's heap. Without this, it is charged for tidying up after all of them.
  mallopt(M_MXFAST, 0);
  const pinmatch::test::SimulatedSweep sweep =
      pinmatch::test::simulate({std::stoi(words[1]), std::stoi(words[2]), std::stod(words[3]),
                                std::stod(words[4]), std::stod(words[5]), true});
  std::cout << sweep.busy_share << ' ' << sweep.messages_per_second << '\n';
  return sweep.is_in_order && sweep.items_written > 0 ? 0 : 1;
}
