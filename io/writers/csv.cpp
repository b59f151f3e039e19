#include "io/writers/csv.hpp"

#include <utility>

#include "io/readers/labels.hpp"

namespace pinmatch::io {
namespace {

std::string csv_cell(const Label& label) {
  if (label.is_number) return label.text;
  std::string text = label.text;
  const std::size_t first = text.find_first_not_of(' ');
  if (first != std::string::npos &&
      std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos)
    text.insert(0, 1, '\'');
  // Where the comma is the decimal mark, a spreadsheet splits at semicolons.
  if (text.find_first_of(",;\t\"\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace

std::string matching_csv(const GraphFile& file, const Matching& matching) {
  std::string csv = file.graph.is_bipartite() ? "left,right" : "u,v";
  for (const std::string_view part : part_names(file)) csv.append(",").append(part);
  for (const std::size_t index : matching) {
    char separator = '\n';
    for (const Label& label : edge_labels(file, index))
      csv += std::exchange(separator, ',') + csv_cell(label);
  }
  return csv + '\n';
}

}  // namespace pinmatch::io
