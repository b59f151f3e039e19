#include "io/readers/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/base/words.hpp"
#include "io/readers/limits.hpp"
#include "pinmatch/covering.hpp"
#include "pinmatch/multigraph.hpp"

namespace pinmatch::io {
namespace {

constexpr std::int64_t most_rows = std::max(Covering::max_agents, Multigraph::max_edges);
constexpr int most_title_lines = 100;
constexpr std::size_t longest_header = 1U << 16U;
constexpr std::size_t most_cells = 1U << 16U;

// Like 1,500 or 12.000: one to three digits, the mark, three digits.
bool could_group_thousands(std::string_view text, char mark) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t at = text.find(mark);
  return at >= 1 && at <= 3 && text.size() == at + 4 && text.front() != '0' &&
         static_cast<std::size_t>(std::count_if(text.begin(), text.end(), is_digit)) == text.size() - 1;
}

}  // namespace

std::optional<Table> Table::find(const Source& source, std::span<const Column> columns) {
  std::string_view rest = source.text();
  for (int lines = 0; lines < most_title_lines && !rest.empty();) {
    const std::string_view line = take_line(rest);
    if (trimmed(line).empty() || line.starts_with("# ")) continue;
    ++lines;
    if (line.size() > longest_header) break;
    std::optional<Table> widest;
    for (const char delimiter : {',', ';', '\t', '|'}) {
      Table table(source, source.position_of(line), delimiter);
      if (table.read_row() != nullptr || !table.read_header(columns)) continue;
      if (!widest || table.cells_.size() > widest->cells_.size()) widest = std::move(table);
    }
    if (!widest) continue;
    refuse_long_table(source, widest->rest_, most_rows);
    widest->warn_of_rows_above();
    return widest;
  }
  return std::nullopt;
}

void Table::warn_of_rows_above() const {
  for (std::string_view title = source_->text().substr(0, row_start_); !title.empty();) {
    Table above(*source_, 0, delimiter_);
    above.rest_ = take_line(title);
    if (above.read_row() != nullptr || above.cells_.size() < headings_.size() ||
        above.cells_.front().starts_with('#'))
      continue;
    const std::string& last = above.cells_[headings_.size() - 1];
    if (last.empty() || (headings_.size() == 1 && !is_digit(last.front()))) continue;
    return source_->warn(above.row_start_,
                         "this looks like data, but is above the header and is taken as a title");
  }
}

bool Table::read_header(std::span<const Column> columns) {
  places_.assign(columns.size(), std::nullopt);
  std::optional<std::size_t> repeated;
  for (std::size_t place = 0; place < cells_.size(); ++place) {
    const std::string heading = lower_case(cells_[place]);
    const auto column = std::find_if(columns.begin(), columns.end(), [&](const Column& each) {
      return std::find(each.headings.begin(), each.headings.end(), heading) != each.headings.end();
    });
    if (column == columns.end()) {
      if (!heading.empty()) other_headings_.push_back(cells_[place]);
    } else if (std::exchange(places_[static_cast<std::size_t>(column - columns.begin())], place)) {
      repeated = place;
    }
  }
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (columns[column].required && !has(column)) return false;
  }
  if (repeated) {
    source_->fail(row_start_, fmt::format("column {} repeats an earlier one; keep one of them",
                                          in_quotes(cells_[*repeated])));
  }
  headings_ = cells_;
  // Empty headings at the end are padding, under which there must be nothing.
  while (headings_.back().empty()) headings_.pop_back();
  return true;
}

void Table::warn_of_other_headings() const {
  for (const std::string& heading : other_headings_) {
    source_->warn(row_start_, fmt::format("column {} is not used", in_quotes(heading)));
  }
}

const char* Table::read_cell(std::string& cell) {
  const auto take_plain = [&] {
    const std::string_view plain(rest_.begin(), std::find_if(rest_.begin(), rest_.end(), [&](char c) {
                                   return c == delimiter_ || c == '\n';
                                 }));
    rest_.remove_prefix(plain.size());
    return trimmed(plain);
  };
  while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  if (!rest_.starts_with('"')) {
    cell = take_plain();
    return nullptr;
  }
  while (true) {
    const std::size_t closing = rest_.find('"', 1);
    if (closing == std::string_view::npos) return "a quote is opened and never closed";
    cell += rest_.substr(1, closing - 1);
    rest_.remove_prefix(closing + 1);
    if (!rest_.starts_with('"')) break;
    cell += '"';
  }
  cell = std::string(trimmed(cell));
  return take_plain().empty() ? nullptr
                              : "there is text after a closing quote; write a quote inside a cell as \"\"";
}

const char* Table::read_row() {
  row_start_ = source_->position_of(rest_);
  cells_.clear();
  while (cells_.size() < most_cells) {
    if (const char* fault = read_cell(cells_.emplace_back())) return fault;
    const bool goes_on = rest_.starts_with(delimiter_);
    if (!rest_.empty()) rest_.remove_prefix(1);
    if (!goes_on) return nullptr;
  }
  return "the row has too many cells";
}

// "#7,3" may be a row that was commented out, or one whose first cell is "#7".
bool Table::skip_comment() {
  if (!rest_.starts_with('#')) return false;
  std::string_view after = rest_;
  const std::string_view line = take_line(after);
  const std::size_t last = line.find_last_not_of(std::string{delimiter_, ' '});
  if (line.starts_with("# ") || line.find(delimiter_) > last) {
    rest_ = after;
    return true;
  }
  if (!std::exchange(has_warned_of_hash_, true)) {
    source_->warn(source_->position_of(line),
                  "this row is read as data; a comment needs a space after the #");
  }
  return false;
}

bool Table::next_row() {
  while (!rest_.empty()) {
    if (skip_comment()) continue;
    if (const char* fault = read_row()) source_->fail(row_start_, fault);
    std::size_t filled = cells_.size();
    while (filled > 0 && cells_[filled - 1].empty()) --filled;
    // Joined files repeat the header.
    if (filled == 0 ||
        (filled == headings_.size() && std::equal(headings_.begin(), headings_.end(), cells_.begin())))
      continue;
    if (filled > headings_.size()) {
      source_->fail(
          row_start_,
          fmt::format("the row has {} cells but the header has {}; put quotes around a cell that holds {}",
                      filled, headings_.size(), in_quotes({&delimiter_, 1})));
    }
    for (const std::optional<std::size_t>& place : places_) {
      if (place && *place >= cells_.size()) {
        source_->fail(row_start_, fmt::format("the row ends before column {}", in_quotes(headings_[*place])));
      }
    }
    return true;
  }
  return false;
}

bool Table::is_cut_off() const { return rest_.empty() && !source_->text().ends_with('\n'); }

std::string_view Table::cell(std::size_t column) const {
  return has(column) ? std::string_view(cells_[*places_[column]]) : std::string_view();
}

std::string Table::number(std::size_t column) const {
  std::string text(cell(column));
  // Semicolons come from the locales in which a point groups thousands.
  if (could_group_thousands(text, ',') || (delimiter_ == ';' && could_group_thousands(text, '.'))) {
    source_->fail(
        row_start_,
        fmt::format("{} could be thousands or a decimal fraction; write it without grouping, or with "
                    "another number of decimals",
                    in_quotes(text)));
  }
  if (std::count(text.begin(), text.end(), ',') == 1 && text.find('.') == std::string::npos)
    text[text.find(',')] = '.';
  return text;
}

}  // namespace pinmatch::io
