// The processes of an MPI job, as the commands see them. Rank 0 is the coordinator: it alone reads, writes
// and reports. It checks the command and its input, and then either broadcasts them or dismisses the workers.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "pinmatch/io.hpp"
#include "pinmatch/options.hpp"

namespace pinmatch::engine {
class Communicator;
}  // namespace pinmatch::engine

namespace pinmatch::cli {

class Ranks {
 public:
  // What a worker needs in order to run the coordinator's command.
  struct Order {
    std::vector<std::string> words;
    std::uint64_t seed;  // these two could differ between ranks that parse the same words
    std::uint64_t memory_limit;
  };

  // The communicator is null if there is just this process. `words` are its command line.
  Ranks(engine::Communicator* communicator, std::vector<std::string> words)
      : communicator_(communicator), words_(std::move(words)) {}

  int rank() const;
  bool is_worker() const { return rank() != 0; }
  const std::vector<std::string>& words() const { return words_; }
  engine::Communicator* communicator() const { return communicator_; }

  // On the coordinator, keeps a copy for the broadcast. A worker takes that copy.
  void keep_input(const Input& input);
  Input take_input();  // in the order in which they were kept

  // Every rank calls this before the work that they share. It returns the options that all of them then use.
  Options broadcast_command(Options options);

  // For a worker. Nothing if it is dismissed.
  std::optional<Order> receive_order();

  // At the end: lets the workers go, unless they have had a command.
  void dismiss_idle_workers();

  // After an error: ends the job if other ranks may be waiting for this one.
  void abort_if_awaited(int status);

 private:
  engine::Communicator* communicator_;
  std::vector<std::string> words_;
  std::string input_;
  bool has_broadcast_ = false;
};

}  // namespace pinmatch::cli
