// Finds where the values end in JSON that is not one to a line: an array of instances, or indented objects.
// It follows only brackets, strings and comments; the values are parsed later.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/readers/batch_entry.hpp"

namespace pinmatch::io {

class JsonSplitter {
 public:
  struct Value {
    std::uint64_t line;  // where it begins
    EntryParts parts;    // an element of an array has its position, from 1, as its id
  };

  // Whether a trimmed line begins such JSON, rather than being an instance or a faulty one.
  static bool begins_at(std::string_view line);

  bool is_open() const { return depth_ > 0; }

  // Whether this next line shows that the open value was cut off, and begins an instance itself.
  bool is_broken_by(std::string_view line) const;

  // Takes from `rest`, a part of that line, up to the end of the next value, or else all of it.
  std::optional<Value> scan(std::string_view& rest, std::uint64_t line);

  // The open value, as a fault.
  Value give_up(std::uint64_t line);

 private:
  std::size_t scan_token(std::string_view rest);
  Value take();

  std::size_t depth_ = 0;
  bool is_in_array_ = false;  // of instances, which then are one level down
  std::uint64_t elements_ = 0;
  std::uint64_t first_line_ = 0;
  std::string text_;
};

}  // namespace pinmatch::io
