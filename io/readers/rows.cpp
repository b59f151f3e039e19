#include "io/readers/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "io/readers/eight_bytes.hpp"

namespace pinmatch::io {
namespace {

constexpr std::size_t most_cells = 1U << 16U;

bool is_visible(char c) { return c > ' ' && c <= '~'; }

// Like 1,500 or 12.000: one to three digits, the mark, three digits.
bool could_group_thousands(std::string_view text, char mark) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t at = text.find(mark);
  return at >= 1 && at <= 3 && text.size() == at + 4 && text.front() != '0' &&
         static_cast<std::size_t>(std::count_if(text.begin(), text.end(), is_digit)) == text.size() - 1;
}

}  // namespace

void Rows::skip_blanks() {
  while (!rest_.empty() && rest_.front() != '\n') {
    const std::size_t blank = delimiter_ == by_spaces ? space_at(rest_, 0) : rest_.front() == ' ' ? 1 : 0;
    if (blank == 0) return;
    rest_.remove_prefix(blank);
  }
}

std::string_view Rows::take_plain() {
  std::size_t end = 0;
  if (delimiter_ == by_spaces) {
    while (end < rest_.size() && (is_visible(rest_[end]) || space_at(rest_, end) == 0)) ++end;
  } else {
    end = find_either(rest_, delimiter_, '\n');
  }
  const std::string_view plain = rest_.substr(0, end);
  rest_.remove_prefix(end);
  return !plain.empty() && is_visible(plain.front()) && is_visible(plain.back()) ? plain : trimmed(plain);
}

const char* Rows::read_quoted(Cell& cell) {
  std::string* joined = nullptr;
  while (true) {
    const std::size_t closing = rest_.find('"', 1);
    if (closing == std::string_view::npos) return "a quote is opened and never closed";
    cell.text = rest_.substr(1, closing - 1);
    next_line_ += std::ranges::count(cell.text, '\n');
    rest_.remove_prefix(closing + 1);
    if (joined == nullptr && rest_.starts_with('"')) joined = &unescaped_.emplace_back();
    if (joined != nullptr) cell.text = joined->append(cell.text);
    if (!rest_.starts_with('"')) break;
    *joined += '"';
  }
  cell.is_quoted = true;
  if (trimmed(cell.text).size() != cell.text.size())
    cell.padded = std::exchange(cell.text, trimmed(cell.text));
  return take_plain().empty() ? nullptr
                              : "there is text after a closing quote; write a quote inside a cell as \"\"";
}

const char* Rows::read_cell(Cell& cell) {
  if (rest_.starts_with('"')) return read_quoted(cell);
  // The attributes that networkx writes after an edge's two ends are one cell, whatever they hold.
  if (rest_.starts_with('{') && cells_.size() == 3) {
    if (const std::string_view line = rest_.substr(0, rest_.find('\n')); trimmed(line).ends_with('}')) {
      cell.text = trimmed(line);
      rest_.remove_prefix(line.size());
      return nullptr;
    }
  }
  cell.text = take_plain();
  return nullptr;
}

// Most rows have only cells that begin and end with a visible ASCII character, and no quotes.
bool Rows::read_plain_row() {
  if (delimiter_ == by_spaces || margin_ > 0) return false;
  const char delimiter = delimiter_;
  std::string_view rest = rest_;
  for (std::size_t count = 0; count < most_cells; ++count) {
    const std::size_t end = find_either(rest, delimiter, '\n');
    if (end == 0 || end == rest.size() || !is_visible(rest[0]) || rest[0] == '"' || rest[0] == '{' ||
        !is_visible(rest[end - 1]))
      return false;
    if (count == cells_.size()) cells_.emplace_back();
    cells_[count] = {{rest.data(), end}};
    const bool is_last = rest[end] == '\n';
    rest.remove_prefix(end + 1);
    if (!is_last) continue;
    cells_.resize(count + 1);
    rest_ = rest;
    return true;
  }
  return false;
}

const char* Rows::read() {
  start_ = rest_;
  line_ = next_line_++;
  if (read_plain_row()) return nullptr;
  cells_.clear();
  unescaped_.clear();
  for (bool goes_on = true; goes_on;) {
    if (cells_.size() == most_cells) return "the row has too many cells";
    skip_blanks();
    if (const char* fault = read_cell(cells_.emplace_back())) return fault;
    if (delimiter_ == by_spaces) {
      skip_blanks();
      goes_on = !rest_.empty() && !rest_.starts_with('\n');
    } else {
      goes_on = rest_.starts_with(delimiter_);
    }
    if (!rest_.empty() && !(goes_on && delimiter_ == by_spaces)) rest_.remove_prefix(1);
  }
  const auto margin = cells_.begin() + static_cast<std::ptrdiff_t>(std::min(margin_, cells_.size()));
  if (std::any_of(cells_.begin(), margin, [](const Cell& cell) { return !cell.text.empty(); }))
    return "the row has a cell to the left of the table";
  cells_.erase(cells_.begin(), margin);
  return nullptr;
}

bool Rows::next(const Source& source) {
  while (!rest_.empty()) {
    if (!is_digit(rest_.front())) {
      if (const std::string_view line = rest_.substr(0, rest_.find('\n'));
          (is_comment(line) && !(start_.data() == nullptr && heads_numbered_rows(rest_))) || is_rule(line)) {
        skip_line();
        continue;
      }
    }
    if (const char* fault = read()) source.fail(position_in(source), fault);
    // Between spaces, a comment may also follow the cells.
    if (delimiter_ == by_spaces)
      cells_.erase(std::find_if(cells_.begin(), cells_.end(),
                                [](const Cell& cell) { return !cell.is_quoted && cell.text == "#"; }),
                   cells_.end());
    if (filled() > 0) return true;
  }
  return false;
}

std::vector<std::string> Rows::texts() const {
  std::vector<std::string> texts;
  for (std::size_t i = 0, count = filled(); i < count; ++i) texts.emplace_back(cells_[i].text);
  return texts;
}

std::string_view Rows::number(const Source& source, std::size_t index) const {
  const std::string_view text = cells_[index].text;
  if (std::all_of(text.begin(), text.end(), is_digit)) return text;
  const std::optional<std::string_view> number = with_decimal_point(text, delimiter_, number_);
  if (!number) source.fail(position_in(source), could_be_thousands(text));
  return *number;
}

std::optional<std::string_view> with_decimal_point(std::string_view cell, char delimiter,
                                                   std::string& buffer) {
  // Semicolons come from the locales in which a point groups thousands.
  if (delimiter == ';' && could_group_thousands(cell, '.')) return std::nullopt;
  const std::size_t comma = cell.find(',');
  if (comma == std::string_view::npos) return cell;
  if (could_group_thousands(cell, ',')) return std::nullopt;
  if (comma != cell.rfind(',') || cell.find('.') != std::string_view::npos) return cell;
  buffer = cell;
  buffer[comma] = '.';
  return read_decimal(buffer) ? buffer : cell;
}

std::string could_be_thousands(std::string_view cell) {
  return in_quotes(cell) +
         " could be thousands or a decimal fraction; write it without grouping, or with another number of "
         "decimals";
}

bool is_comment(std::string_view line) {
  line = trimmed(line);
  // A spreadsheet writes its errors with a # too.
  const bool is_error = line.starts_with('#') &&
                        is_one_of(line.substr(0, line.find_first_of(",;|\t ")),
                                  {"#n/a", "#div/0!", "#ref!", "#value!", "#name?", "#num!", "#null!"});
  return (line.starts_with('#') && !is_error) || line.starts_with('%') || line.starts_with("//");
}

bool heads_numbered_rows(std::string_view text) {
  const std::string_view line = take_line(text);
  return line.size() > 2 && line[0] == '#' &&
         std::string_view(",;\t").find(line[1]) != std::string_view::npos && line[2] != line[1] &&
         line.back() != line[1] &&
         std::ranges::count(line, line[1]) == std::ranges::count(take_line(text), line[1]);
}

bool is_rule(std::string_view line) {
  return line.find_first_not_of("-=:|+ \t") == std::string_view::npos &&
         (line.find("--") != std::string_view::npos || line.find("==") != std::string_view::npos);
}

bool is_word(std::string_view cell) {
  return cell.find_first_of("0123456789[](){}+-.,;") != 0 && is_text(cell);
}

bool is_numeric(std::string_view cell) {
  std::string plain(cell);
  std::replace(plain.begin(), plain.end(), ',', '.');
  return read_whole(plain).fault != WholeNumber::Fault::not_a_number || is_missing(cell) ||
         is_infinity(cell) || is_nan(cell);
}

}  // namespace pinmatch::io
