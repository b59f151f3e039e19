// pinmatch-mpi: the same program, as the ranks of an MPI job. An error inside MPI ends the job, as is its
// default.
#include <mpi.h>

#include <algorithm>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <list>

#include "cli/program.hpp"
#include "cli/terminal/failure.hpp"
#include "engine/runtime/communicator.hpp"

namespace {

using pinmatch::engine::Communicator;

class MpiCommunicator : public Communicator {
 public:
  MpiCommunicator() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    int on_machine = 1;
    MPI_Comm_size(machine, &on_machine);
    MPI_Comm_free(&machine);
    memory_limit_ = pinmatch::engine::default_memory_limit() / static_cast<std::uint64_t>(on_machine);
    MPI_Allreduce(MPI_IN_PLACE, &memory_limit_, 1, MPI_UINT64_T, MPI_MIN, MPI_COMM_WORLD);
  }

  ~MpiCommunicator() override {
    for (Transfer& transfer : outgoing_) MPI_Wait(&transfer.request, MPI_STATUS_IGNORE);
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  std::uint64_t memory_limit() const override { return memory_limit_; }

  void broadcast(std::string& bytes) override {
    std::uint64_t size = bytes.size();
    MPI_Bcast(&size, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
    bytes.resize(size);
    for (std::uint64_t done = 0; done < size; done += INT_MAX)
      MPI_Bcast(&bytes[done], static_cast<int>(std::min<std::uint64_t>(INT_MAX, size - done)), MPI_BYTE, 0,
                MPI_COMM_WORLD);
  }

  void sum(std::uint64_t* values, std::size_t count) override {
    MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(count), MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
  }

  void send(int receiver, Tag tag, std::string bytes) override {
    if (bytes.size() > INT_MAX)
      throw pinmatch::cli::Failure("a result is larger than 2 GiB, which is the limit with MPI");
    Transfer& transfer = outgoing_.emplace_back(Transfer{{rank_, tag, std::move(bytes)}});
    MPI_Isend(transfer.message.bytes.data(), static_cast<int>(transfer.message.bytes.size()), MPI_BYTE,
              receiver, static_cast<int>(tag), MPI_COMM_WORLD, &transfer.request);
    test_some_sends();
  }

  std::optional<Message> receive() override {
    test_some_sends();
    // A probe that fails may itself take in a message, which only the next one sees.
    const bool has_one = !incoming_.empty() && incoming_.front().is_done();
    for (int failures = 0; failures < 2 && !has_one; failures += begin_receiving() ? 0 : 1) {
    }
    if (incoming_.empty() || !incoming_.front().is_done()) return std::nullopt;
    Message message = std::move(incoming_.front().message);
    incoming_.pop_front();
    return message;
  }

  [[noreturn]] void abort(int status) override {
    MPI_Abort(MPI_COMM_WORLD, status);
    std::_Exit(status);
  }

 private:
  struct Transfer {
    Message message;
    MPI_Request request = MPI_REQUEST_NULL;

    bool is_done() {
      int done = 0;
      MPI_Test(&request, &done, MPI_STATUS_IGNORE);
      return done != 0;
    }
  };

  // They take turns, so a call's time does not grow with their number. MPI moves them all in any case.
  void test_some_sends() {
    for (int tests = 0; tests < 2 && !outgoing_.empty(); ++tests) {
      outgoing_.front().is_done() ? outgoing_.pop_front()
                                  : outgoing_.splice(outgoing_.end(), outgoing_, outgoing_.begin());
    }
  }

  bool begin_receiving() {
    int found = 0;
    MPI_Message handle = MPI_MESSAGE_NULL;
    MPI_Status status;
    MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &handle, &status);
    if (found == 0) return false;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Transfer& transfer =
        incoming_.emplace_back(Transfer{{status.MPI_SOURCE, static_cast<Tag>(status.MPI_TAG),
                                         std::string(static_cast<std::size_t>(size), '\0')}});
    MPI_Imrecv(transfer.message.bytes.data(), size, MPI_BYTE, &handle, &transfer.request);
    return true;
  }

  int rank_ = 0;
  int size_ = 1;
  std::uint64_t memory_limit_ = 0;
  std::list<Transfer> outgoing_;
  std::list<Transfer> incoming_;
};

}  // namespace

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  int status = 0;
  {
    MpiCommunicator communicator;
    if (provided < MPI_THREAD_FUNNELED) {
      pinmatch::cli::tell("this MPI library does not allow threads");
      communicator.abort(pinmatch::cli::bad_input);
    }
    status = pinmatch::cli::run_program(argc, argv, communicator.size() > 1 ? &communicator : nullptr);
  }
  MPI_Finalize();
  return status;
}
