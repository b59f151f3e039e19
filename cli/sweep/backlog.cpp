#include "cli/sweep/backlog.hpp"

#include <cstdlib>

#include "cli/failure.hpp"

namespace pinmatch::cli {
namespace {

constexpr std::size_t bytes_before_spilling = std::size_t{1} << 18U;
constexpr std::size_t most_bytes_held = std::size_t{1} << 25U;  // if the file cannot be written
constexpr std::uint64_t most_bytes_spilled = std::uint64_t{1} << 33U;
constexpr std::size_t most_pieces = 200'000;

// It has no name, so it goes with the process.
Descriptor open_temporary_file() {
  const char* folder = std::getenv("TMPDIR");
  std::string path = std::string(folder != nullptr && *folder != '\0' ? folder : "/tmp") + "/pinmatch-XXXXXX";
  Descriptor file(mkstemp(path.data()));
  if (file) unlink(path.c_str());
  return file;
}

}  // namespace

bool Backlog::spill(Piece& piece) {
  if (piece.text.empty() || file_size_ > most_bytes_spilled) return false;
  if (!file_) file_ = open_temporary_file();
  if (!file_ || pwrite(file_.number(), piece.text.data(), piece.text.size(),
                       static_cast<off_t>(file_size_)) != std::ssize(piece.text))
    return false;
  piece.offset = file_size_;
  piece.size = piece.text.size();
  file_size_ += piece.size;
  std::string().swap(piece.text);
  return true;
}

void Backlog::add(std::uint64_t first, std::uint64_t count, std::string text) {
  // A piece without text joins the one before it, which keeps the list of a count short.
  auto after = pieces_.lower_bound(first);
  if (text.empty() && after != pieces_.begin() &&
      std::prev(after)->first + std::prev(after)->second.count == first) {
    std::prev(after)->second.count += count;
    return;
  }
  Piece& piece = pieces_.emplace_hint(after, first, Piece{count, std::move(text)})->second;
  if (first == released_ || bytes_held_ < bytes_before_spilling || !spill(piece))
    bytes_held_ += piece.text.size();
}

bool Backlog::release(const std::function<void(std::string_view)>& write) {
  constexpr std::size_t most_at_once = std::size_t{1} << 22U;
  for (std::size_t written = 0; !pieces_.empty() && pieces_.begin()->first == released_;
       pieces_.erase(pieces_.begin())) {
    if (written > most_at_once) return true;
    Piece& piece = pieces_.begin()->second;
    bytes_held_ -= piece.text.size();
    if (piece.size > 0) {
      piece.text.resize(piece.size);
      if (pread(file_.number(), piece.text.data(), piece.size, static_cast<off_t>(piece.offset)) !=
          std::ssize(piece.text))
        throw Failure("cannot read finished results back from a temporary file");
    }
    if (!piece.text.empty()) write(piece.text);
    written += piece.text.size();
    released_ += piece.count;
  }
  if (pieces_.empty() && file_size_ > 0) {
    file_ = Descriptor();
    file_size_ = 0;
  }
  return false;
}

bool Backlog::has_room() const { return bytes_held_ < most_bytes_held && pieces_.size() < most_pieces; }

}  // namespace pinmatch::cli
