// The processes of an MPI job, as the commands see them. Process 0 leads: it alone reads, writes and reports.
// It checks the command and its input, and then either enlists the others or dismisses them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

namespace pinmatch::cli {

class World {
 public:
  enum class Tag { want, job, piece, stop };

  struct Message {
    int sender;
    Tag tag;
    std::string bytes;
  };

  World() = default;
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  virtual ~World() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;

  // All processes call these two together.
  virtual void broadcast(std::string& bytes) = 0;
  virtual void sum(std::uint64_t* values, std::size_t count) = 0;

  // Neither waits. Messages from one sender arrive in order, and move only while receive() is being called.
  virtual void send(int receiver, Tag tag, std::string bytes) = 0;
  virtual std::optional<Message> receive() = 0;

  // Ends every process.
  [[noreturn]] virtual void abort(int status) = 0;

  std::string command_line;  // the leader's words, each ending in a zero byte
  std::string input;         // the text of the instance, if a file held it
  bool has_enlisted = false;
};

}  // namespace pinmatch::cli
