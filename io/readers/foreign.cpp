#include "io/readers/foreign.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "io/base/words.hpp"
#include "io/readers/zip.hpp"

namespace pinmatch::io {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::size_t offset;
  std::string_view bytes;
  const char* what;
};

constexpr std::array<Signature, 12> signatures{{
    {0, "\x1f\x8b", "compressed with gzip twice; unpack it once with gunzip"},

    {0, "\xfd\x37zXZ", "compressed with xz; unpack it with unxz, or pipe it in from xzcat"},
    {0, "\x28\xb5\x2f\xfd", "compressed with zstd; unpack it with unzstd, or pipe it in from zstdcat"},
    {0, "7z\xbc\xaf\x27\x1c", "a 7z archive; unpack it with 7z x"},
    {257, "ustar\0"sv, "a tar archive; unpack it with tar -xf, and name the file inside"},
    {257, "ustar  \0"sv, "a tar archive; unpack it with tar -xf, and name the file inside"},
    {0, "\xd0\xcf\x11\xe0",
     "an xls spreadsheet, or one with a password; save it as xlsx without one, or as CSV"},
    {0, "\x93NUMPY", "a NumPy array; write it with numpy.savetxt"},
    {0, "PAR1\x15", "a Parquet table; write it as CSV, as with to_csv in pandas"},
    {0, "\x89HDF", "HDF5; write the matrix as CSV or with scipy.io.mmwrite"},
    {0, "MATLAB 5.0 MAT", "a MATLAB file; write the matrix with writematrix or mmwrite"},
    {0, "\0\0\0\0"sv, "binary, not text"},
}};

bool has_part(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace

void refuse_if_not_text(const std::string& name, std::string_view start) {
  const char* what = nullptr;
  if (is_zip(start) && has_part(start.substr(0, 4096), "opendocument.spreadsheet"))
    what = "an ods spreadsheet; save it as xlsx or CSV";
  // The size of its blocks stands between these.
  if (start.starts_with("BZh") && start.find("1AY&SY") == 4)
    what = "compressed with bzip2; unpack it with bunzip2, or pipe it in from bzcat";
  for (const Signature& each : signatures) {
    if (what == nullptr && start.substr(std::min(each.offset, start.size())).starts_with(each.bytes))
      what = each.what;
  }
  if (what != nullptr) throw ReadError({name, 0, std::string("the file is ") + what});
}

void refuse_foreign_graph(const Source& source) {
  // A row for each edge, and a loop for each vertex without one, which is in no matching.
  const auto refuse = [&](const char* format, const char* reader) {
    source.fail(
        fmt::format("the file is {}, which is not read. With its name in the variable path, these lines of "
                    "Python write it "
                    "as edges.txt: import json, networkx as nx; g = {}; g.add_edges_from([(v, v) for v in "
                    "nx.isolates(g)]); "
                    "open('edges.txt', 'w', encoding='utf-8').writelines('\"%s\" \"%s\" %s\\n' % "
                    "(*(str(end).replace('\"', 2 * '\"') "
                    "for end in (u, v)), d) for u, v, d in g.edges(data=True))",
                    format, reader));
  };
  const std::string start = lower_case(trimmed(source.text().substr(0, 4096)));
  if (start.starts_with('<') && has_part(start, "<graphml")) refuse("GraphML", "nx.read_graphml(path)");
  if (start.starts_with('<') && has_part(start, "<gexf")) refuse("GEXF", "nx.read_gexf(path)");
  if (start.starts_with("<?xml") || start.starts_with("<!doctype") || start.starts_with("<html"))
    source.fail("the file is XML or HTML, which is not read; save its table as CSV");
  std::vector<std::string_view> words;
  split_words(start, start.size(), words);
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    if (words[i] == "graph[" || (words[i] == "graph" && words[i + 1] == "["))
      refuse("GML", "nx.read_gml(path, label='id')");
    if (words[i] == "*vertices") refuse("in Pajek's format", "nx.read_pajek(path)");
    const bool opens = words[i + 1].ends_with('{') || (i + 2 < words.size() && words[i + 2] == "{");
    if ((words[i] == "graph" || words[i] == "digraph") && opens)
      refuse("in Graphviz's format", "nx.nx_pydot.read_dot(path)");
  }
  if (start.starts_with('{') && has_part(start, "\":"))
    refuse("JSON",
           "(lambda d: nx.node_link_graph(d | dict.fromkeys(['links', 'edges'], d.get('links', "
           "d.get('edges')))))"
           "(json.load(open(path, encoding='utf-8')))");
  if (start.starts_with('[') && trimmed(std::string_view(start).substr(1)).find_first_of("[{") == 0)
    source.fail(
        "the file is a nested list, which is not read; write it without brackets, as with numpy.savetxt");
}

}  // namespace pinmatch::io
