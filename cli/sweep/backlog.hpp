// Finished pieces that wait for an earlier one. Past 256 KiB their text goes to a temporary file, so
// a slow item costs neither memory nor the other threads' time.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "cli/descriptor.hpp"

namespace pinmatch::cli {

class Backlog {
 public:
  // The text of so many items from `first` on.
  void add(std::uint64_t first, std::uint64_t count, std::string text);

  // Passes on, in order, some of what is due, and returns whether more is.
  bool release(const std::function<void(std::string_view)>& write);

  // The number of items that have been passed on.
  std::uint64_t released() const { return released_; }

  // If not, no new work should begin until the piece that is due has come.
  bool has_room() const;

 private:
  struct Piece {
    std::uint64_t count;
    std::string text;
    std::uint64_t offset = 0;  // in the file
    std::uint64_t size = 0;    // there; 0 if the text is here
  };

  bool spill(Piece& piece);

  std::map<std::uint64_t, Piece> pieces_;
  std::uint64_t released_ = 0;
  std::size_t bytes_held_ = 0;
  Descriptor file_;
  std::uint64_t file_size_ = 0;
};

}  // namespace pinmatch::cli
