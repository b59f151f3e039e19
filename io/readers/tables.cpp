#include "io/readers/tables.hpp"

#include <algorithm>
#include <new>

#include "problems/huge_pages.hpp"

namespace pinmatch::io {

// realloc moves the pages of a large block without copying them, and what is not yet written takes no memory.
void Cells::grow(std::size_t bytes) {
  const std::size_t capacity = std::max<std::size_t>(2 * bytes, 256);
  char* const larger = static_cast<char*>(std::realloc(bytes_.get(), capacity));  // NOLINT(*-no-malloc)
  if (larger == nullptr) throw std::bad_alloc();
  static_cast<void>(bytes_.release());
  bytes_.reset(larger);
  capacity_ = capacity;
}

std::int64_t EntryLines::of(std::size_t entry) const {
  const auto after =
      std::ranges::upper_bound(starts_, entry, {}, &std::pair<std::size_t, std::int64_t>::first);
  if (after == starts_.begin()) return 0;
  const auto [first, line] = *std::prev(after);
  const std::int64_t own = line + static_cast<std::int64_t>((entry - first) / per_line_);
  return after == starts_.end() ? own : std::clamp(own, line, std::max(line, after->second - 1));
}

GraphTables GraphTables::with_numbers(std::string name, bool is_general,
                                      std::array<std::int64_t, 2> vertices) {
  GraphTables tables;
  tables.name = std::move(name);
  tables.is_general = is_general;
  tables.vertices = vertices;
  tables.vertex_label = numbered_from(1, vertices[0]);
  tables.edges.push_back({"weight", Column::Role::weight, Column::Fit::own});
  return tables;
}

void GraphTables::expect(std::size_t count) {
  for (std::vector<std::int32_t>& end : ends) problems::reserve_in_huge_pages(end, count);
}

std::function<Label(std::int64_t)> numbered_from(std::int64_t first, std::int64_t left) {
  return [first, left](std::int64_t vertex) {
    return Label::of(first + (vertex < left ? vertex : vertex - left));
  };
}

}  // namespace pinmatch::io
