// The messages between the processes of a job, which are called ranks. The program implements this with MPI,
// which the library never links to. Rank 0 is the coordinator, and the others are workers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "engine/runtime/machine_memory.hpp"

namespace pinmatch::engine {

class Communicator {
 public:
  enum class Tag { want, job, result, stop };

  struct Message {
    int sender;
    Tag tag;
    std::string bytes;
  };

  Communicator() = default;
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;
  virtual ~Communicator() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;

  // The default that every process can afford beside the others on its machine.
  virtual std::uint64_t memory_limit() const { return default_memory_limit(); }

  // All processes call these two together.
  virtual void broadcast(std::string& bytes) = 0;
  virtual void sum(std::uint64_t* values, std::size_t count) = 0;

  // Neither waits. Messages from one sender arrive in order, and move only while receive() is being called.
  virtual void send(int receiver, Tag tag, std::string bytes) = 0;
  virtual std::optional<Message> receive() = 0;

  // Ends every process.
  [[noreturn]] virtual void abort(int status) = 0;
};

}  // namespace pinmatch::engine
