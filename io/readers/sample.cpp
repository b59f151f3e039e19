#include "io/readers/sample.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"

namespace pinmatch::io {
namespace {

constexpr std::size_t sample_bytes = std::size_t{1} << 22U;  // room for a few rows of the most cells

struct Line {
  std::size_t position;
  Sample::Row cells;
  bool is_quoted;
  std::size_t size;
};

// It ends early at a row that cannot be split, which the reader proper will report.
std::vector<Line> lines_of(const Source& source, std::string_view text, char delimiter) {
  std::vector<Line> lines;
  try {
    for (Rows rows(text, delimiter); lines.size() < Sample::size && rows.next(source);)
      lines.push_back({rows.position_in(source), rows.texts(), rows.cell(0).is_quoted, rows.size()});
  } catch (const ReadError&) {
    return lines;
  }
  return lines;
}

bool all_numeric(const Sample::Row& row) { return std::all_of(row.begin(), row.end(), is_numeric); }

// A mark is the delimiter if it splits most lines. Commas come last, since they may be decimal commas.
char find_delimiter(const Source& source, std::string_view text) {
  const std::vector<Line> by_words = lines_of(source, text, by_spaces);
  const auto most_of = [](const std::vector<Line>& lines, auto holds) {
    return 2 * std::count_if(lines.begin(), lines.end(), holds) > std::ssize(lines);
  };
  for (const char delimiter : {'\t', ';', '|', ','}) {
    const std::vector<Line> lines = lines_of(source, text, delimiter);
    const auto is_split = [&](const Line& line) {
      return line.cells.size() > 1 ||
             source.text()
                 .substr(line.position, source.text().find('\n', line.position) - line.position)
                 .ends_with(delimiter);
    };
    // Numbers with spaces between them in one cell show that the mark is not what separates them.
    const auto has_joined_numbers = [&](const Line& line) {
      std::vector<std::string_view> words;
      split_words(line.cells.front(), 3, words);
      if (delimiter == ',' && line.cells.size() == 2 && words.size() == 3 && is_numeric(words[2]) &&
          is_numeric(line.cells[1]))
        return true;  // a b 5,0
      return words.size() > 1 &&
             std::all_of(words.begin(), words.end(), [](std::string_view word) { return is_numeric(word); });
    };
    const auto has_attributes = [](const Line& line) {
      return line.cells.size() == 3 && line.cells[2].starts_with('{');
    };
    if (most_of(lines, is_split) && !most_of(lines, has_joined_numbers) &&
        (most_of(lines, has_attributes) || !most_of(by_words, has_attributes)))
      return delimiter;
  }
  return by_spaces;
}

// A line of words that does not have the shape of the rows.
bool is_title(const Line& line, std::size_t width, char delimiter) {
  const auto cells = static_cast<std::size_t>(std::count_if(
      line.cells.begin(), line.cells.end(), [](const std::string& cell) { return !cell.empty(); }));
  if (width < 2 || all_numeric(line.cells)) return false;
  if (delimiter != by_spaces) return line.cells.size() == 1 && !(width == 2 && line.is_quoted);
  return cells > width || cells + 1 < width || (cells == 1 && !line.is_quoted);
}

template <class TextAt>
bool counts_up_to(std::size_t count, TextAt text_at) {
  const WholeNumber first = count == 0 ? WholeNumber{-1} : read_whole(text_at(0));
  if (!first || (first.value != 0 && first.value != 1)) return false;
  for (std::size_t i = 1; i < count; ++i) {
    if (const WholeNumber next = read_whole(text_at(i));
        !next || next.value != first.value + static_cast<std::int64_t>(i))
      return false;
  }
  return true;
}

}  // namespace

std::optional<char> declared_delimiter(std::string_view line) {
  if (line.starts_with('"') && line.ends_with('"') && line.size() > 1) line = line.substr(1, line.size() - 2);
  return line.size() == 5 && is_one_of(line.substr(0, 4), {"sep="}) && line[4] != '"' && line[4] > 0
             ? std::optional(line[4])
             : std::nullopt;
}

bool counts_up(const Sample::Row& row, std::size_t first) {
  return counts_up_to(row.size() - std::min(first, row.size()),
                      [&](std::size_t i) { return std::string_view(row[first + i]); });
}

Sample Sample::of(const Source& source) {
  Sample sample;
  std::string_view text = source.text();
  std::string_view after = text;
  const std::optional<char> declared = declared_delimiter(take_line(after));
  if (declared) text = after;
  for (after = text; !text.empty(); text = after) {
    const std::string_view line = trimmed(take_line(after));
    if (!line.empty() && (!is_comment(line) || heads_numbered_rows(text))) break;
    if (!line.empty() && sample.comments.size() == Sample::size) sample.comments.pop_back();
    if (!line.empty())
      sample.comments.push_back(trimmed(line.substr(std::min(line.find_first_not_of("#%/"), line.size()))));
  }
  const bool is_cut = text.size() > sample_bytes;
  if (is_cut) text = text.substr(0, text.rfind('\n', sample_bytes) + 1);

  sample.delimiter = declared ? *declared : find_delimiter(source, text);
  std::vector<Line> lines = lines_of(source, text, sample.delimiter);
  sample.start = source.position_of(text);
  if (lines.empty()) return sample;
  sample.is_complete = !is_cut && lines.size() < Sample::size;

  // The later half of the lines is past any titles.
  std::size_t usual = 0;
  for (std::size_t i = lines.size() / 2; i < lines.size(); ++i)
    usual = std::max(usual, lines[i].cells.size());
  const auto first = std::find_if_not(lines.begin(), lines.end() - 1, [&](const Line& line) {
    return is_title(line, usual, sample.delimiter);
  });
  if (first != lines.begin() && sample.delimiter == by_spaces) sample.title = lines.front().position;
  sample.has_title = first != lines.begin() && sample.delimiter != by_spaces;
  lines.erase(lines.begin(), first);

  sample.start = lines.front().position;
  sample.is_first_quoted = lines.front().is_quoted;
  const auto is_blank_at_margin = [&](const Line& line) { return line.cells[sample.margin].empty(); };
  // A single row may be a header with an empty corner, or begin with a gap.
  while (lines.size() > 1 && std::all_of(lines.begin(), lines.end(), is_blank_at_margin)) ++sample.margin;
  sample.first_size = lines.front().size - sample.margin;
  for (Line& line : lines) {
    line.cells.erase(line.cells.begin(), line.cells.begin() + static_cast<std::ptrdiff_t>(sample.margin));
    if (!sample.rows.empty() || lines.size() == 1) sample.width = std::max(sample.width, line.cells.size());
    sample.rows.push_back(std::move(line.cells));
  }
  return sample;
}

std::size_t Sample::count_rows(const Source& source) const {
  if (is_complete) return rows.size();
  const std::string blanks{' ', '\t', '"', delimiter};
  std::size_t count = heads_numbered_rows(source.text().substr(start)) ? 1 : 0;
  for (std::string_view rest = source.text().substr(start); !rest.empty();) {
    const std::string_view line = take_line(rest);
    if (!line.empty() &&
        (is_digit(line.front()) || (trimmed(line).find_first_not_of(blanks) != std::string_view::npos &&
                                    !is_comment(line) && !is_rule(line))))
      ++count;
  }
  return count;
}

bool Sample::all_in(std::size_t column, std::size_t first, bool (*holds)(std::string_view)) const {
  for (std::size_t row = first; row < rows.size(); ++row) {
    if (!holds(cell(row, column))) return false;
  }
  return true;
}

bool Sample::is_index(std::size_t column, std::size_t first) const {
  return counts_up_to(rows.size() - std::min(first, rows.size()),
                      [&](std::size_t i) { return cell(first + i, column); });
}

bool Sample::lacks_corner() const {
  const Row& first = rows.front();
  if (first_size >= width) return false;
  if (rows.size() > 2 && first.size() + 1 == width && first.front() == "0" && counts_up(first, 0) &&
      is_index(0, 1))
    return true;
  return rows.size() > 1 && first.size() + 1 == width &&
         (is_first_quoted || std::all_of(first.begin(), first.end(), is_text)) &&
         (is_first_quoted || is_index(0, 1) || (delimiter == by_spaces && rows[1].size() == width));
}

bool Sample::has_repeats(std::size_t column, std::size_t first) const {
  std::set<std::string_view> seen;
  for (std::size_t row = first; row < rows.size(); ++row) {
    if (!seen.insert(cell(row, column)).second) return true;
  }
  return false;
}

bool Sample::has_numbers_as_names() const {
  const Row& first = rows.front();
  const auto is_name = [](std::string_view cell) { return static_cast<bool>(read_whole(cell)); };
  if (rows.size() < 2 || first.size() < width || !first.front().empty() ||
      !std::all_of(first.begin() + 1, first.end(), is_name))
    return false;
  if (counts_up(first, 1) && is_index(0, 1) && rows.size() > 2) return true;
  return !cell(1, 1).empty() && all_in(0, 1, is_name) && !has_repeats(0, 1) &&
         std::set(first.begin(), first.end()).size() == first.size();
}

bool Sample::begins_with_header() const {
  if (rows.size() < 2) return false;
  if (lacks_corner() || has_numbers_as_names()) return true;
  // R names the columns that have no names.
  if (cell(0, 0) == "V1" && cell(0, 1) == "V2") return true;
  for (std::size_t column = 0; column < rows.front().size(); ++column) {
    if (is_text(cell(0, column)) && all_in(column, 1, is_numeric)) return true;
  }
  return false;
}

std::optional<Sample::Row> Sample::header_in_comment() const {
  if (comments.empty()) return std::nullopt;
  // numpy takes the header as it is given, so its delimiter need not be that of the rows.
  for (const char mark : {delimiter, ',', by_spaces}) {
    Rows comment(comments.back(), mark);
    if (comment.read() != nullptr || comment.filled() != width || rows.front().size() != width) continue;
    if (Row words = comment.texts(); std::all_of(words.begin(), words.end(), is_text)) return words;
  }
  return std::nullopt;
}

}  // namespace pinmatch::io
