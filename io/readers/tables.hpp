// What every reader of graphs gives: the vertices, the ends of the edges, and named columns of cells as the
// file has them. What a cell means is left to io/question, since that depends on the question.
#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "pinmatch/io.hpp"

namespace pinmatch::io {

// A name or a value as the file has it.
struct Label {
  std::string text;
  bool is_number;  // then the text is a JSON number

  static Label of(std::int64_t number) { return {std::to_string(number), true}; }
};

// Whether a cell is no edge: infinite, or missing.
inline bool forbids(std::string_view cell) {
  return (cell.empty() || !is_digit(cell.back())) && (is_infinity(cell) || is_missing(cell));
}

inline constexpr const char* zeros_are_edges =
    "all entries are 0 or 1, and each 0 is an edge too; for a pair that is no edge, leave its cell empty or "
    "write inf";

// Texts one after the other, each ended by a zero byte.
class Cells {
 public:
  void add(std::string_view cell) {
    if (size_ + cell.size() >= capacity_) grow(size_ + cell.size() + 1);
    if (!cell.empty()) std::memcpy(bytes_.get() + size_, cell.data(), cell.size());
    size_ += cell.size();
    bytes_.get()[size_++] = '\0';
  }

  const char* data() const { return bytes_.get(); }
  std::size_t bytes() const { return size_; }

  // Returns the cell that begins at `next`, and moves that to the one after.
  static std::string_view take(const char*& next) {
    const std::string_view cell(next);
    next += cell.size() + 1;
    return cell;
  }

 private:
  struct Free {
    void operator()(char* bytes) const { std::free(bytes); }  // NOLINT(*-no-malloc)
  };

  void grow(std::size_t bytes);

  std::unique_ptr<char, Free> bytes_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

struct Column {
  // An index numbers the rows or is to be ignored, so nothing is guessed of it.
  enum class Role { weight, cost, colour, none, index };

  // Why it has its role: a synonym or its place; a heading that begins with the role's name; that name, or a
  // format that says so; the user's choice.
  enum class Fit { loose, plain, own, chosen };

  // The cell of an edge that lacks this attribute.
  static constexpr std::string_view absent = "\x01";

  std::string heading;
  Role role = Role::none;
  Fit fit = Fit::loose;
  bool has_words = false;  // in its first rows
  std::size_t place = 0;   // in a row of the file
  Cells cells{};
  std::int64_t line = 0;  // if it is a row of a cost table
};

// The line of each entry of a table, in little memory where each line has the same number of them.
class EntryLines {
 public:
  explicit EntryLines(std::size_t per_line = 1) : per_line_(per_line) {}

  // For the first entry of each line, in order.
  void note(std::size_t entry, std::int64_t line) {
    if (starts_.empty() || entry != next_.first || line != next_.second) starts_.emplace_back(entry, line);
    next_ = {entry + per_line_, line + 1};
  }

  // 0 if none were noted.
  std::int64_t of(std::size_t entry) const;

 private:
  std::size_t per_line_;
  std::pair<std::size_t, std::int64_t> next_;
  std::vector<std::pair<std::size_t, std::int64_t>> starts_;
};

struct GraphTables {
  enum class Style {
    fixed,       // the format says what the cells are
    json,        // likewise, and a colour is shown before a number
    headed,      // a column without a role may get one, if no other could be meant
    bare,        // the columns have their roles by their order
    attributes,  // as in networkx
  };

  // For a format that has one number for each edge.
  static GraphTables with_numbers(std::string name, bool is_general, std::array<std::int64_t, 2> vertices);

  // An entry is a row of the table of edges. It is no edge if it is a loop or has a cell that forbids it.
  void add_entry(std::int64_t u, std::int64_t v) {
    if (entries == ends[0].capacity()) expect(2 * entries + 16);
    ends[0].push_back(static_cast<std::int32_t>(u));
    ends[1].push_back(static_cast<std::int32_t>(v));
    ++entries;
  }
  void expect(std::size_t count);

  std::string name;  // of the input
  Style style = Style::fixed;
  bool is_general = false;
  std::array<std::int64_t, 2> vertices{};           // on each side. A general graph has only the first.
  std::function<Label(std::int64_t)> vertex_label;  // the right side follows the left

  std::size_t entries = 0;
  bool is_dense = false;  // then it has no ends, and an entry for each row and column, row by row
  std::array<std::vector<std::int32_t>, 2> ends;
  std::vector<Column> edges;  // with a cell for each entry
  std::vector<Column> left;   // for each vertex of that side
  std::vector<Column> right;

  EntryLines lines;
  std::int64_t header_line = 0;
  std::vector<std::string> headings;      // all that the header has
  std::vector<std::string> end_headings;  // none, or those of the two ends
  std::vector<std::string> guesses;       // of the ends' columns
  char delimiter = 0;                     // if there is one, numbers may have a decimal comma
  bool is_cut_off = false;                // the last entry's line has no line feed
  bool has_own_ends = false;              // they are headed "left" and "right", or were chosen
  bool has_choices = false;               // the user has chosen columns, so the others draw no warning
  Diagnostic::Setting setting_for_columns = Diagnostic::Setting::columns;  // if a question lacks one

  std::optional<Diagnostic> no_values;  // why only a question that needs no values can be asked
  std::optional<Diagnostic> no_costs;
  // The rows and columns that hold capacities, by heading, and why a question that does not use one is
  // refused.
  std::vector<std::pair<std::string, Diagnostic>> unused_capacities;
  std::vector<std::pair<std::string, std::int64_t>> targets;  // that the file states, with their lines
};

// Numbers the vertices of each side from `first`.
std::function<Label(std::int64_t)> numbered_from(std::int64_t first, std::int64_t left);

}  // namespace pinmatch::io
