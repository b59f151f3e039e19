// The reorder buffer: finished jobs that wait for an earlier one. Past 256 KiB their text goes to a temporary
// file, so a slow item costs neither memory nor the other threads' time.
#pragma once

#include <cstdint>
#include <cstdio>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

namespace pinmatch::engine {

class ReorderBuffer {
 public:
  // The text of so many items from `first` on.
  void add(std::uint64_t first, std::uint64_t count, std::string text);

  // Passes on, in order, some of what is due, and returns whether more is.
  bool release(const std::function<void(std::string_view)>& write);

  // The number of items that have been passed on.
  std::uint64_t released() const { return released_; }

  // If not, no new work should begin until the result that is due has come.
  bool has_room() const;

 private:
  struct JobResult {
    std::uint64_t count;
    std::string text;
    std::uint64_t offset = 0;  // in the file
    std::uint64_t size = 0;    // there; 0 if the text is here
  };

  bool spill(JobResult& result);

  std::map<std::uint64_t, JobResult> results_;
  std::uint64_t released_ = 0;
  std::size_t bytes_held_ = 0;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::uint64_t file_size_ = 0;
};

}  // namespace pinmatch::engine
