#include "io/readers/workbook.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <deque>
#include <map>
#include <new>
#include <pugixml.hpp>
#include <vector>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "io/readers/limits.hpp"
#include "io/readers/zip.hpp"

namespace pinmatch::io {
namespace {

using Node = pugi::xml_node;

constexpr std::int64_t most_sheet_rows = 1 << 20;
constexpr std::int64_t most_sheet_columns = 1 << 14;

// Some programs put a namespace's prefix before each name.
bool is_named(std::string_view name, std::string_view wanted) {
  return name.substr(name.find(':') + 1) == wanted;
}

Node next_named(Node node, std::string_view name) {
  while (!node.empty() && !is_named(node.name(), name)) node = node.next_sibling();
  return node;
}

Node child(Node parent, std::string_view name) { return next_named(parent.first_child(), name); }

std::vector<Node> children(Node parent, std::string_view name) {
  std::vector<Node> all;
  for (Node node = child(parent, name); !node.empty(); node = next_named(node.next_sibling(), name))
    all.push_back(node);
  return all;
}

std::string_view attribute(Node node, std::string_view name) {
  for (const pugi::xml_attribute each : node.attributes()) {
    if (is_named(each.name(), name)) return each.value();
  }
  return {};
}

// As a cell of text in one line. A string may be in runs, each with its own font.
std::string cell_of_text(std::string text) {
  for (std::size_t at = 0; (at = text.find("_x000D_", at)) != std::string::npos;) text.erase(at, 7);
  std::ranges::replace_if(
      text, [](char c) { return c == '\n' || c == '\r' || c == '\t'; }, ' ');
  if (text.find_first_of("\",;|#%/{ ") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : trimmed(text)) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string cell_of_string(Node string) {
  std::string text = child(string, "t").child_value();
  for (const Node run : children(string, "r")) text += child(run, "t").child_value();
  return cell_of_text(std::move(text));
}

// Whether a number format has letters for days or hours outside its quotes and brackets, and before any
// digit.
bool shows_a_date(std::int64_t id, std::string_view code) {
  if (code.empty()) return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || id == 45 || id == 47;
  char closing = 0;
  for (std::size_t i = 0; i < code.size(); ++i) {
    if (closing != 0) {
      closing = code[i] == closing ? '\0' : closing;
    } else if (code[i] == '"' || code[i] == '[') {
      closing = code[i] == '"' ? '"' : ']';
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else if (code[i] == '0' || code[i] == '#') {
      return false;
    } else if (std::string_view("dDyYhHmMsS").find(code[i]) != std::string_view::npos) {
      return true;
    }
  }
  return false;
}

// A date is a number of days, and the time of day is its fraction.
std::string date_text(double days, bool is_from_1904) {
  namespace chrono = std::chrono;
  constexpr std::int64_t day = std::int64_t{24} * 60 * 60;
  const std::int64_t seconds = std::llround(days * day);
  const chrono::year_month_day date =
      chrono::sys_days(is_from_1904 ? chrono::year(1904) / 1 / 1 : chrono::year(1899) / 12 / 30) +
      chrono::days(seconds / day);
  std::string time = fmt::format("{:02}:{:02}", seconds % day / 3600, seconds % 3600 / 60);
  if (seconds % 60 != 0) time += fmt::format(":{:02}", seconds % 60);
  if (seconds < day) return time;
  return fmt::format("{}-{:02}-{:02}{}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()},
                     seconds % day == 0 ? "" : "T" + time);
}

class Workbook {
 public:
  Workbook(const Remarks& remarks, std::string_view bytes) : remarks_(&remarks), archive_(remarks, bytes) {
    const std::string path = related("", "officeDocument");
    if (path.ends_with(".bin")) remarks.fail("the file is an xlsb spreadsheet; save it as xlsx or CSV");
    const Node book = path.empty() ? Node() : load(path);
    if (!is_named(book.name(), "workbook"))
      remarks.fail("the file is a zip archive; unpack it with unzip, or pipe it in from unzip -p");
    path_ = path;
    sheets_ = children(child(book, "sheets"), "sheet");
    is_from_1904_ = is_one_of(attribute(child(book, "workbookPr"), "date1904"), {"1", "true"});
    for (const Node string : children(load(related(path, "sharedStrings")), "si"))
      strings_.push_back(cell_of_string(string));
    const Node styles = load(related(path, "styles"));
    std::map<std::string_view, std::string_view> codes;
    for (const Node format : children(child(styles, "numFmts"), "numFmt"))
      codes[attribute(format, "numFmtId")] = attribute(format, "formatCode");
    for (const Node style : children(child(styles, "cellXfs"), "xf")) {
      const std::string_view id = attribute(style, "numFmtId");
      is_date_.push_back(shows_a_date(read_whole(id).value, codes[id]));
    }
  }

  std::string text_of(const std::string& wanted) {
    const Node sheet = load(related(path_, "worksheet", attribute(find_sheet(wanted), "id")));
    std::int64_t row = 0;
    for (const Node each : children(child(sheet, "sheetData"), "row")) {
      const std::int64_t before = row;
      row = attribute(each, "r").empty() ? row + 1 : read_whole(attribute(each, "r")).value;
      if (row <= before || row > most_sheet_rows) refuse();
      read_row(each, row);
    }
    if (cells_.empty()) remarks_->fail("the sheet has no cells", Setting::sheet);
    return joined();
  }

 private:
  struct Cell {
    std::int64_t row;
    std::int64_t column;
    std::string_view text;
  };

  [[noreturn]] void refuse() const { remarks_->fail("the xlsx data is damaged"); }

  // The top element of a member; null if there is no such member.
  Node load(const std::string& path) {
    std::optional<std::string> text = path.empty() ? std::nullopt : archive_.unpack(path);
    if (!text) return {};
    std::string& kept = texts_.emplace_back(std::move(*text));
    const pugi::xml_parse_status status =
        documents_.emplace_back()
            .load_buffer_inplace(kept.data(), kept.size(), pugi::parse_default | pugi::parse_ws_pcdata_single)
            .status;
    if (status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (status != pugi::status_ok) refuse();
    return documents_.back().document_element();
  }

  // The path of the member of this type, and perhaps this id, that the one at `path` refers to.
  std::string related(const std::string& path, std::string_view type, std::string_view id = {}) {
    const std::string folder = path.substr(0, path.rfind('/') + 1);
    const auto [links, is_new] = links_.try_emplace(path);
    if (is_new) links->second = load(folder + "_rels/" + path.substr(folder.size()) + ".rels");
    for (const Node link : children(links->second, "Relationship")) {
      if (!attribute(link, "Type").ends_with(type) || (!id.empty() && attribute(link, "Id") != id)) continue;
      const std::string target(attribute(link, "Target"));
      return target.starts_with('/') ? target.substr(1) : folder + target;
    }
    return {};
  }

  Node find_sheet(const std::string& wanted) {
    std::vector<std::string> names;
    for (const Node sheet : sheets_) names.emplace_back(attribute(sheet, "name"));
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!wanted.empty() && lower_case(names[i]) == lower_case(wanted)) return sheets_[i];
      if (!wanted.empty() || !is_one_of(attribute(sheets_[i], "state"), {"", "visible"})) continue;
      if (names.size() > 1)
        remarks_->note_guess(fmt::format("read the sheet {} of {}", in_quotes(names[i]), quoted_list(names)),
                             Setting::sheet);
      return sheets_[i];
    }
    if (const WholeNumber number = read_whole(wanted);
        number && number.value >= 1 && number.value <= std::ssize(names))
      return sheets_[static_cast<std::size_t>(number.value - 1)];
    remarks_->fail(fmt::format("there is no sheet {}; the sheets are {}",
                               wanted.empty() ? "that is not hidden" : in_quotes(wanted), quoted_list(names)),
                   Setting::sheet);
  }

  void read_row(Node cells, std::int64_t row) {
    std::int64_t column = 0;
    for (Node cell = child(cells, "c"); !cell.empty(); cell = next_named(cell.next_sibling(), "c")) {
      std::int64_t own = 0;
      for (const char letter : attribute(cell, "r").substr(0, 4)) {
        if (letter >= 'A' && letter <= 'Z') own = 26 * own + (letter - 'A' + 1);
      }
      if ((own != 0 && own <= column) || std::max(own, column + 1) > most_sheet_columns) refuse();
      column = std::max(own, column + 1);
      if (const std::string_view text = text_of(cell, row); !text.empty() && text != "\"\"")
        cells_.push_back({row, column, text});
    }
  }

  std::string_view text_of(Node cell, std::int64_t row) {
    const std::string_view type = attribute(cell, "t");
    const std::string_view value = trimmed(child(cell, "v").child_value());
    const bool is_formula = !child(cell, "f").empty();
    if (type == "inlineStr") return texts_.emplace_back(cell_of_string(child(cell, "is")));
    if (is_formula && value.empty() && (type != "str" || child(cell, "v").empty()))
      remarks_->fail_on(row, fmt::format("the formula in cell {} has no stored value; open the workbook in a "
                                         "spreadsheet program and save it again",
                                         printable(attribute(cell, "r"))));
    if (value.empty()) return {};
    if (type == "b") return value == "0" ? "FALSE" : "TRUE";
    if (type == "s") {
      const WholeNumber index = read_whole(value);
      if (!index || index.value < 0 || index.value >= std::ssize(strings_)) refuse();
      return strings_[static_cast<std::size_t>(index.value)];
    }
    if (!type.empty() && type != "n") return texts_.emplace_back(cell_of_text(std::string(value)));
    const auto style = static_cast<std::size_t>(read_whole(attribute(cell, "s")).value);
    return number_text(value, style < is_date_.size() && is_date_[style], is_formula);
  }

  // A workbook has 17 digits of a double, of which the user has typed or sees at most 15.
  std::string_view number_text(std::string_view value, bool is_date, bool is_computed) {
    constexpr double last_day = 2958465;  // of the year 9999
    double number = 0;
    if (std::from_chars(value.begin(), value.end(), number).ptr != value.end()) refuse();
    if (is_date && number >= 0 && number <= last_day)
      return texts_.emplace_back(date_text(number, is_from_1904_));
    if (value.size() <= 15 || value.find_first_of(".eE") == std::string_view::npos || number == 0)
      return value;
    const std::string seen = fmt::format("{:.15g}", number);
    return texts_.emplace_back(is_computed && seen.size() <= 13 ? seen : fmt::format("{}", number));
  }

  std::string joined() const {
    auto [first, last] = std::ranges::minmax(cells_, {}, &Cell::column);
    // A single row may be a header with an empty corner.
    if (cells_.front().row == cells_.back().row && first.column > 1) --first.column;
    const std::int64_t tabs = last.column - first.column;
    std::size_t size = 0;
    for (std::int64_t row = 0; const Cell& cell : cells_)
      size +=
          cell.text.size() + static_cast<std::size_t>(std::exchange(row, cell.row) == cell.row ? 0 : tabs);
    if (size > most_file_bytes) remarks_->fail("the sheet's text is larger than 4 GiB, which is the limit");
    std::string text;
    text.reserve(size + static_cast<std::size_t>(cells_.back().row));
    std::int64_t row = 1;
    for (auto cell = cells_.begin(); cell != cells_.end(); ++row) {
      std::int64_t column = cell->row == row ? first.column : last.column;
      for (; cell != cells_.end() && cell->row == row; column = cell++->column)
        text.append(static_cast<std::size_t>(cell->column - column), '\t').append(cell->text);
      text.append(static_cast<std::size_t>(last.column - column), '\t').push_back('\n');
    }
    return text;
  }

  const Remarks* remarks_;
  ZipArchive archive_;
  std::deque<std::string> texts_;  // of the members, and of the cells that are not in those
  std::deque<pugi::xml_document> documents_;
  std::map<std::string, Node> links_;
  std::string path_;
  std::vector<Node> sheets_;
  std::vector<std::string> strings_;
  std::vector<bool> is_date_;  // by style
  bool is_from_1904_ = false;
  std::vector<Cell> cells_;
};

}  // namespace

void unpack_workbook(const Remarks& remarks, std::string& bytes, const std::string& sheet) {
  if (is_zip(bytes)) {
    bytes = Workbook(remarks, bytes).text_of(sheet);
  } else if (!sheet.empty()) {
    remarks.fail("the file is not an xlsx workbook, so it has no sheets", Setting::sheet);
  }
}

}  // namespace pinmatch::io
