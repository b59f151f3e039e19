#include "cli/sweeps/destination.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstring>

#include "cli/terminal/failure.hpp"
#include "io/base/words.hpp"

namespace pinmatch::cli {

Destination::Destination() : name_("the result"), file_(dup(STDOUT_FILENO)) {
  if (!file_) fail();
}

Destination::Destination(const std::string& path, bool may_have_content)
    : path_(path), name_(io::printable(path)) {
  struct stat status {};
  const bool is_special = stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode);
  file_ = io::Descriptor(open(path.c_str(), (is_special ? O_WRONLY : O_RDWR | O_CREAT) | O_CLOEXEC, 0666));
  if (!file_) fail();
  if (is_special) return;
  // Some cluster file systems have no locks, which is no reason to refuse.
  if (flock(file_.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw Failure(fmt::format("{}: another run is writing this file", name_));
  if (fstat(file_.number(), &status) != 0) fail();
  if (status.st_size > 0 && !may_have_content)
    throw Failure(
        fmt::format("{} exists; add --resume to go on with it, or remove it, or name another file", name_));
  is_regular_ = true;
}

void Destination::fail() const {
  throw Failure(fmt::format("cannot write {}: {}{}", name_, std::strerror(errno),
                            is_regular_ ? "; what is written is kept, and --resume goes on from there" : ""));
}

void Destination::cut_at(std::uint64_t size) {
  const auto offset = static_cast<off_t>(size);
  if (lseek(file_.number(), 0, SEEK_END) != offset && ftruncate(file_.number(), offset) != 0) fail();
  if (lseek(file_.number(), offset, SEEK_SET) != offset) fail();
}

void Destination::write(std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = ::write(file_.number(), text.data(), text.size());
    if (count < 0 && errno != EINTR && errno != EAGAIN) fail();
    if (pollfd request{file_.number(), POLLOUT, 0}; count < 0) poll(&request, 1, -1);
    if (count > 0) text.remove_prefix(static_cast<std::size_t>(count));
  }
}

void Destination::finish() {
  if (is_regular_ && fsync(file_.number()) != 0 && errno != EINVAL) fail();
}

}  // namespace pinmatch::cli
