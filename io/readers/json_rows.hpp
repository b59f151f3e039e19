// A JSON list of lists of numbers and strings, as the cells of a table. Such a list is nearly all of a line
// that has a graph in it, so the plain ones are split directly, several times as fast as the general parser
// reads them.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/readers/json_members.hpp"

namespace pinmatch::io {

class JsonRows {
 public:
  struct Cell {
    std::string_view text;  // empty for null
    bool is_string;
  };

  // Takes the list off the front of `text`, which must outlive it. Nothing, with `text` as it was, unless it
  // has only plain decimals, nulls and strings without escapes.
  static std::optional<JsonRows> split_plain(std::string_view& text);

  // For any other, once it is parsed.
  static JsonRows of(const Members& members, std::string_view key);

  std::size_t size() const { return starts_.size() - 1; }
  std::span<const Cell> operator[](std::size_t row) const {
    return std::span(cells_).subspan(starts_[row], starts_[row + 1] - starts_[row]);
  }

 private:
  bool split_row(const char*& next);

  std::vector<Cell> cells_;
  std::vector<std::size_t> starts_{0};
  std::list<std::string> parsed_;  // the texts of cells that are not in the source
};

struct JsonMember {
  std::string_view key;
  std::size_t value_position;
};

// The first of an object's own members that has one of these keys, without parsing it.
std::optional<JsonMember> find_member(std::string_view object, std::initializer_list<std::string_view> keys);

}  // namespace pinmatch::io
