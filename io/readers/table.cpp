#include "io/readers/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/base/words.hpp"
#include "io/readers/limits.hpp"

namespace pinmatch::io {
namespace {

constexpr std::int64_t row_limit = std::max(Covering::max_agents, Multigraph::max_edges);
constexpr int most_title_lines = 100;
constexpr std::size_t longest_header = 1U << 16U;

bool is_in_no_number(char c) { return c >= 'A' && c != 'e' && c != 'E' && c != '|'; }

bool has_own_headings(const Places& places, std::span<const Role> roles, const ChosenColumns& chosen) {
  for (std::size_t role = 0; role < roles.size(); ++role) {
    if (roles[role].is_required && !places.is_exact[role]) return false;
  }
  return places.suffice(roles, chosen);
}

}  // namespace

std::optional<Table> Table::find(const Source& source, std::span<const Role> roles,
                                 const ChosenColumns& chosen) {
  std::string_view rest = source.text();
  std::int64_t number = 0;
  for (int lines = 0; lines < most_title_lines && !rest.empty();) {
    ++number;
    const std::string_view line = take_line(rest);
    if (trimmed(line).empty() || line.starts_with("# ")) continue;
    ++lines;
    if (line.size() > longest_header) break;
    if (chosen.empty() && std::ranges::none_of(line, is_in_no_number)) continue;
    // With a width of 0, a column that is chosen by its number fits no row, as it would fit any.
    std::optional<Table> widest;
    for (const char delimiter : {',', ';', '\t', '|'}) {
      Table table(source, Rows(source.text().substr(source.position_of(line)), delimiter, 0, number));
      if (table.rows_.read() != nullptr || (widest && table.rows_.size() <= widest->rows_.size())) continue;
      table.headings_ = table.rows_.texts();
      if (has_own_headings(find_places(roles, chosen, table.headings_, 0), roles, chosen))
        widest = std::move(table);
    }
    if (!widest) continue;
    widest->has_header_row_ = true;
    widest->warn_of_rows_above();
    widest->make_room_for_row_names();
    widest->begin(find_places(roles, chosen, widest->headings_, 0));
    return widest;
  }
  return std::nullopt;
}

bool Table::has_header(const Sample& sample, std::span<const Role> roles, const ChosenColumns& chosen) {
  const Sample::Row& first = sample.rows.front();
  const auto could_be_heading = [](const std::string& cell) { return cell.empty() || is_text(cell); };
  // pandas numbers the columns that have no names.
  const bool is_numbered = first.front().empty() ? counts_up(first, 1)
                                                 : first.front() == "0" && sample.delimiter != by_spaces &&
                                                       counts_up(first, 0) && sample.rows.size() > 1 &&
                                                       sample.all_in(0, 1, is_text);
  return sample.begins_with_header() || is_numbered ||
         (std::all_of(first.begin(), first.end(), could_be_heading) &&
          (first.front().empty() || find_places(roles, chosen, first, 0).suffice(roles, chosen)));
}

Table Table::of_sample(const Source& source, const Sample& sample, std::span<const Role> roles,
                       const ChosenColumns& chosen, bool has_header_row) {
  Table table(source, sample.reader(source));
  table.has_header_row_ = has_header_row;
  if (has_header_row) {
    table.rows_.next(source);
    table.headings_ = sample.rows.front();
    table.has_row_names_ = sample.lacks_corner();
    if (table.has_row_names_) table.headings_.emplace(table.headings_.begin());
  } else if (const std::optional<Sample::Row> words = sample.header_in_comment();
             words && !roles.empty() && find_places(roles, chosen, *words, 0).suffice(roles, chosen)) {
    table.headings_ = *words;
  }
  table.width_ = std::max(sample.rows.front().size(), sample.width);
  table.begin(find_places(roles, chosen, table.headings_,
                          table.headings_.empty() ? table.width_ : table.headings_.size()));
  return table;
}

void Table::begin(Places places) {
  places_ = std::move(places);
  if (places_.repeated)
    source_->fail(position_, fmt::format("column {} repeats an earlier one; keep one of them",
                                         in_quotes(headings_[*places_.repeated])));
  // Empty headings at the end are padding, under which there must be nothing.
  if (!headings_.empty()) width_ = headings_.size();
  refuse_long_table(*source_, rows_.rest(), row_limit);
}

void Table::make_room_for_row_names() {
  Rows ahead = rows_;
  if (ahead.read() != nullptr || ahead.size() != rows_.size() + 1 || ahead.filled() <= headings_.size())
    return;
  has_row_names_ =
      (rows_.cell(0).is_quoted && ahead.cell(0).is_quoted) ||
      (ahead[0] == "1" && ahead.read() == nullptr && ahead[0] == "2" && ahead.size() == rows_.size() + 1);
  if (has_row_names_) headings_.emplace(headings_.begin());
}

void Table::warn_of_rows_above() const {
  for (std::string_view title = source_->text().substr(0, position_); !title.empty();) {
    const std::string_view line = take_line(title);
    Rows above(line, rows_.delimiter());
    if (above.read() != nullptr || above.size() < headings_.size() || above[0].starts_with('#')) continue;
    const std::string_view last = above[headings_.size() - 1];
    if (last.empty() || (headings_.size() == 1 && !is_digit(last.front()))) continue;
    return source_->warn(source_->position_of(line),
                         "this looks like data, but is above the header and is taken as a title");
  }
}

std::string_view Table::heading_of(std::size_t role) const {
  return has(role) && !headings_.empty() ? std::string_view(headings_[*places_.of_role[role]])
                                         : std::string_view();
}

std::vector<std::size_t> Table::other_places() const {
  std::vector<std::size_t> others;
  for (std::size_t place = 0; place < headings_.size(); ++place) {
    if (!headings_[place].empty() && !places_.has(place)) others.push_back(place);
  }
  return others;
}

void Table::warn_of_unused(const std::vector<std::size_t>& places) const {
  for (const std::size_t place : places)
    source_->warn(position_, fmt::format("column {} is not used", in_quotes(headings_[place])));
}

bool Table::any_ahead(std::size_t place, bool (*holds)(std::string_view), std::size_t most_rows) const {
  Table ahead = *this;
  ahead.is_quiet_ = true;
  for (; most_rows > 0 && ahead.next_row(); --most_rows) {
    if (holds(place < ahead.rows_.size() ? ahead.rows_[place] : std::string_view())) return true;
  }
  return false;
}

// Under a header, "#7,3" may be a row that was commented out, or one whose first cell is "#7". Either way of
// reading such a row draws a warning.
bool Table::skip_comment() {
  const std::string_view rest = rows_.rest();
  if (is_digit(rest.front()) || (rest.front() >= 'A' && rest.front() <= 'z')) return false;
  const std::string_view line = rest.substr(0, rest.find('\n'));
  if (!line.starts_with('#') && !is_rule(line)) return false;
  Rows cells(line, rows_.delimiter());
  const bool is_split = line.starts_with('#') && (cells.read() != nullptr || cells.filled() > 1);
  const bool is_data = is_split && !line.starts_with("# ");
  if (is_split && (is_data || cells.filled() == width_) && !is_quiet_ &&
      !std::exchange(has_warned_of_hash_, true)) {
    source_->warn(source_->position_of(line),
                  is_data ? "this row is read as data; a comment needs a space after the #"
                          : "this row is taken as a comment; if it is data, put its first cell in quotes");
  }
  if (!is_data) rows_.skip_line();
  return !is_data;
}

bool Table::read_row() {
  if (!has_header_row_ || rows_.delimiter() == by_spaces) return rows_.next(*source_);
  while (!rows_.rest().empty()) {
    if (skip_comment()) continue;
    if (const char* fault = rows_.read()) source_->fail(rows_.position_in(*source_), fault);
    if (rows_.filled() > 0) return true;
  }
  return false;
}

// Joined files do that.
bool Table::repeats_header() const {
  const std::size_t shift = has_row_names_ ? 1 : 0;
  if (!has_header_row_ || rows_.filled() + shift != headings_.size()) return false;
  for (std::size_t place = shift; place < headings_.size(); ++place) {
    if (rows_[place - shift] != headings_[place]) return false;
  }
  return true;
}

bool Table::next_row() {
  do {
    if (!read_row()) return false;
  } while (repeats_header());
  position_ = rows_.position_in(*source_);
  if (const char delimiter = rows_.delimiter(); rows_.filled() > width_) {
    source_->fail(position_,
                  fmt::format("the row has {} cells but {} {}; put quotes around a cell that holds {}",
                              rows_.filled(), headings_.empty() ? "the first rows have" : "the header has",
                              width_, in_quotes({&delimiter, 1})));
  }
  for (const std::optional<std::size_t>& place : places_.of_role) {
    if (place && *place >= rows_.size())
      source_->fail(position_,
                    "the row ends before column " +
                        (headings_.empty() ? std::to_string(*place + 1) : in_quotes(headings_[*place])));
  }
  // Between spaces no cell is empty, so a short row does not say which one it lacks.
  if (rows_.delimiter() == by_spaces && rows_.size() < width_ && !allows_short_rows_)
    source_->fail(position_,
                  fmt::format("the row has {} cells but the table has {} columns", rows_.size(), width_));
  return true;
}

bool Table::is_cut_off() const { return rows_.rest().empty() && !source_->text().ends_with('\n'); }

}  // namespace pinmatch::io
