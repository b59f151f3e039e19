#include "engine/batch/reorder_buffer.hpp"

#include <cassert>
#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace pinmatch::engine {
namespace {

constexpr std::size_t bytes_before_spilling = std::size_t{1} << 18U;
constexpr std::size_t most_bytes_held = std::size_t{1} << 25U;  // if the file cannot be written
constexpr std::uint64_t most_bytes_spilled = std::uint64_t{1} << 33U;
constexpr std::size_t most_results = 200'000;

// It has no name, so it goes with the process.
std::FILE* open_temporary_file() {
  const char* folder = std::getenv("TMPDIR");
  std::string path = std::string(folder != nullptr && *folder != '\0' ? folder : "/tmp") + "/pinmatch-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) return nullptr;
  unlink(path.c_str());
  std::FILE* file = fdopen(descriptor, "w+");
  if (file == nullptr) close(descriptor);
  return file;
}

}  // namespace

bool ReorderBuffer::spill(JobResult& result) {
  if (result.text.empty() || file_size_ > most_bytes_spilled) return false;
  if (!file_) file_.reset(open_temporary_file());
  if (!file_ || pwrite(fileno(file_.get()), result.text.data(), result.text.size(),
                       static_cast<off_t>(file_size_)) != std::ssize(result.text))
    return false;
  result.offset = file_size_;
  result.size = result.text.size();
  file_size_ += result.size;
  std::string().swap(result.text);
  return true;
}

void ReorderBuffer::add(std::uint64_t first, std::uint64_t count, std::string text) {
  // A result without text joins the one before it, which keeps the list of a count short.
  assert(first >= released_ && !results_.contains(first));
  auto after = results_.lower_bound(first);
  if (text.empty() && after != results_.begin() &&
      std::prev(after)->first + std::prev(after)->second.count == first) {
    std::prev(after)->second.count += count;
    return;
  }
  JobResult& result = results_.emplace_hint(after, first, JobResult{count, std::move(text)})->second;
  if (first == released_ || bytes_held_ < bytes_before_spilling || !spill(result))
    bytes_held_ += result.text.size();
}

bool ReorderBuffer::release(const std::function<void(std::string_view)>& write) {
  constexpr std::size_t most_at_once = std::size_t{1} << 22U;
  for (std::size_t written = 0; !results_.empty() && results_.begin()->first == released_;
       results_.erase(results_.begin())) {
    if (written > most_at_once) return true;
    JobResult& result = results_.begin()->second;
    bytes_held_ -= result.text.size();
    if (result.size > 0) {
      result.text.resize(result.size);
      if (pread(fileno(file_.get()), result.text.data(), result.size, static_cast<off_t>(result.offset)) !=
          std::ssize(result.text))
        throw std::system_error(errno, std::generic_category(),
                                "cannot read finished results back from a temporary file");
    }
    if (!result.text.empty()) write(result.text);
    written += result.text.size();
    released_ += result.count;
  }
  if (results_.empty() && file_size_ > 0) {
    file_.reset();
    file_size_ = 0;
  }
  return false;
}

bool ReorderBuffer::has_room() const {
  return bytes_held_ < most_bytes_held && results_.size() < most_results;
}

}  // namespace pinmatch::engine
