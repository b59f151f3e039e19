#include "engine/batch/reorder_buffer.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>
#include <utility>

#include "engine/runtime/packing.hpp"

namespace pinmatch::engine {
namespace {

constexpr std::size_t bytes_for_each_process = std::size_t{1} << 18U;
constexpr std::size_t most_bytes_past_that = std::size_t{1} << 25U;  // if the files cannot be written
constexpr std::size_t most_bytes_at_once = std::size_t{1} << 20U;

struct ChunkHeader {
  std::uint64_t next;
  std::uint64_t size;
};

}  // namespace

ReorderBuffer::ReorderBuffer(int processes)
    : bytes_before_spilling_(bytes_for_each_process * static_cast<std::size_t>(processes)) {}

void ReorderBuffer::link(Stretch& stretch, std::uint64_t first_chunk, std::uint64_t last_chunk) {
  if (stretch.first_chunk == nowhere) {
    stretch.first_chunk = first_chunk;
  } else {
    std::string next;
    pack(next, first_chunk);
    files_.overwrite(stretch.last_chunk, next);
  }
  stretch.last_chunk = last_chunk;
}

bool ReorderBuffer::spill(Stretch& stretch) {
  if (stretch.text.empty()) return true;
  std::string header;
  pack(header, ChunkHeader{nowhere, stretch.text.size()});
  const std::optional<std::uint64_t> chunk = files_.append(header, stretch.text);
  if (!chunk) return false;
  link(stretch, *chunk, *chunk);
  bytes_held_ -= stretch.text.size();
  std::string().swap(stretch.text);
  return true;
}

bool ReorderBuffer::join_with_next(Stretches::iterator stretch) {
  auto& [first, own] = *stretch;
  const auto next = std::next(stretch);
  if (first == released_ || next == stretches_.end() || first + own.count != next->first) return false;
  if (next->second.first_chunk != nowhere) {
    if (!spill(own)) return false;
    link(own, next->second.first_chunk, next->second.last_chunk);
  } else if (!own.text.empty() &&
             next->second.text.size() > std::max(own.text.size(), most_bytes_at_once / 64)) {
    return false;  // copying a long text behind each short one would take quadratic time
  }
  own.text.empty() ? own.text.swap(next->second.text) : static_cast<void>(own.text += next->second.text);
  own.count += next->second.count;
  stretches_.erase(next);
  return true;
}

void ReorderBuffer::add(std::uint64_t first, std::uint64_t count, std::string text) {
  assert(first >= released_ && !stretches_.contains(first));
  bytes_held_ += text.size();
  auto stretch = stretches_.emplace(first, Stretch{count, std::move(text)}).first;
  if (stretch != stretches_.begin()) {
    if (const auto before = std::prev(stretch); join_with_next(before)) stretch = before;
  }
  join_with_next(stretch);
  if (stretch->first == released_ || bytes_held_ <= bytes_before_spilling_ || !spill(stretch->second)) return;
  if (stretch != stretches_.begin()) join_with_next(std::prev(stretch));
}

bool ReorderBuffer::release(const std::function<void(std::string_view)>& write) {
  for (std::size_t written = 0; !stretches_.empty() && stretches_.begin()->first == released_;) {
    if (written > most_bytes_at_once) return true;
    Stretch& stretch = stretches_.begin()->second;
    std::string text;
    if (const std::uint64_t chunk = stretch.first_chunk; chunk != nowhere) {
      const std::string bytes = files_.read(chunk, sizeof(ChunkHeader));
      std::string_view rest = bytes;
      const auto header = unpack<ChunkHeader>(rest);
      text = files_.read(chunk + sizeof(header), header.size);
      files_.free(chunk, sizeof(header) + header.size);
      stretch.first_chunk = header.next;
    } else {
      text = std::move(stretch.text);
      bytes_held_ -= text.size();
      released_ += stretch.count;
      stretches_.erase(stretches_.begin());
    }
    if (!text.empty()) write(text);
    written += text.size();
  }
  return false;
}

bool ReorderBuffer::has_room() const { return bytes_held_ < bytes_before_spilling_ + most_bytes_past_that; }

}  // namespace pinmatch::engine
