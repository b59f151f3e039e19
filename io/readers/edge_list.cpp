// A list of edges without a header: two vertices a line, then perhaps a weight, a colour, or both.
#include "io/readers/edge_list.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "io/readers/edge_rows.hpp"

namespace pinmatch::io {
namespace {

bool is_whole_number(std::string_view cell) { return static_cast<bool>(read_whole(cell)); }

bool has_attributes(const Sample& sample) { return sample.width == 3 && sample.cell(0, 2).starts_with('{'); }

void assign_by_order(const Source& source, const Sample& sample, const GraphRequest& request, Table& table) {
  if (!table.headings().empty()) return;
  std::vector<std::size_t> free;
  for (std::size_t place = 0; place < table.width(); ++place) {
    if (!table.places().has(place) && !(place == 1 && has_arrows(sample))) free.push_back(place);
  }
  for (const std::size_t role : {left_role, right_role}) {
    if (table.has(role) || free.empty() || request->columns.contains(role == left_role ? "left" : "right"))
      continue;
    table.assign(role, free.front());
    free.erase(free.begin());
  }
  if (ListComments::of(sample).names_the_format && free.size() == 2) free.pop_back();
  const auto is_number_in = [&](std::size_t place) {
    return has_attributes(sample) || is_numeric(sample.cell(0, place));
  };
  if (free.size() > 2 || (free.size() == 2 && is_number_in(free[0]) == is_number_in(free[1]))) {
    if (!request->columns.empty()) return;
    source.fail(sample.start,
                fmt::format("there are {} columns and no header; choose those that matter by their numbers, "
                            "as in left=1,right=2,weight=3",
                            table.width()),
                Setting::columns);
  }
  for (const std::size_t place : free) {
    const std::size_t role = is_number_in(place) ? weight_role : colour_role;
    if (!table.has(role) && !(role == weight_role && table.has(cost_role))) table.assign(role, place);
  }
}

void warn_of_unread_headers(const Source& source, const Sample& sample) {
  const Sample::Row& first = sample.rows.front();
  if (sample.delimiter != by_spaces && first.size() == 3 && first.front() == "0" && counts_up(first, 0))
    source.warn(sample.start,
                "this line is read as an edge; if it is the header that pandas writes, remove it");
  const Sample::Row words = sample.header_in_comment().value_or(Sample::Row());
  const Places places = find_places(edge_roles(), {}, words, 0);
  for (const std::size_t role : {weight_role, cost_role, colour_role}) {
    if (const std::size_t place = places.of_role[role].value_or(2); place < 2 && words.size() > 2)
      source.warn(sample.start,
                  fmt::format("column {} is read as vertices, though the comment above it says {}", place + 1,
                              in_quotes(words[place])),
                  Setting::columns);
  }
}

// A question about values must not be answered as if they were all 1 while a column goes unread.
void require_values(const Source& source, const Sample& sample, const GraphRequest& request, Table& table) {
  using Meaning = EdgeValues::Meaning;
  if (table.has(weight_role) || table.has(cost_role) || table.width() == (has_arrows(sample) ? 3 : 2) ||
      request.meaning() == Meaning::none)
    return;
  if (request.meaning() == Meaning::colour && table.has(colour_role)) return;
  const bool needs_cost = request.meaning() == Meaning::parts && request->parts.costs;
  refuse_role(source, table.position(),
              needs_cost                             ? "cost"
              : request.meaning() == Meaning::colour ? "colour"
                                                     : "weight",
              table.headings());
}

}  // namespace

bool has_arrows(const Sample& sample) {
  return sample.width > 2 && sample.all_in(1, 0, [](std::string_view cell) {
    return is_one_of(cell, {"->", "--", "-", "<->", "=>"});
  });
}

ListComments ListComments::of(const Sample& sample) {
  ListComments said;
  std::vector<std::string_view> words;
  for (std::size_t line = 0; line < sample.comments.size(); ++line) {
    constexpr std::size_t most_words = 8;
    split_words(sample.comments[line], most_words, words);
    const auto number = [&](std::size_t i) {
      return std::max<std::int64_t>(0, read_whole(words[i].substr(0, words[i].find(','))).value);
    };
    if (line == 0 && !words.empty() && words.size() <= 2 && is_one_of(words[0], {"bip", "sym", "asym"})) {
      said.names_the_format = true;
      said.is_bipartite = is_one_of(words[0], {"bip"});
    } else if (line == 1 && said.names_the_format && words.size() == 3 &&
               std::all_of(words.begin(), words.end(), is_whole_number)) {
      said.edges = number(0);
      said.vertices = {number(1), number(2)};
    } else if (words.size() >= 4 && is_one_of(words[0], {"nodes:"}) && is_one_of(words[2], {"edges:"}) &&
               is_whole_number(words[3])) {
      said.edges = number(3);
      said.vertices[0] = number(1);
    }
  }
  return said;
}

GraphFile read_edge_list(const Source& source, const Sample& sample, const GraphRequest& request) {
  if (const std::string_view name = sample.cell(0, 0);
      name.find_first_of("([") == 0 && name.find_first_of(")]") == std::string_view::npos)
    source.fail(
        sample.start,
        "a bracket is split over several cells; put each vertex's name in quotes, or number the vertices");
  Table table = Table::of_sample(source, sample, edge_roles(), request->columns, false);
  if (table.headings().empty() && request->columns.empty()) warn_of_unread_headers(source, sample);
  if (table.headings().size() == 3 && table.other_places() == std::vector<std::size_t>{2} &&
      is_numeric(sample.cell(0, 2)))
    table.assign(weight_role, 2);
  assign_by_order(source, sample, request, table);
  if (!table.places().suffice(edge_roles(), request->columns))
    refuse_places(source, sample.start, edge_roles(), request->columns, table.places(), table.headings());
  require_values(source, sample, request, table);

  const ListComments said = ListComments::of(sample);
  const bool is_general_by_format = !said.is_bipartite && !names_two_sides(table);
  const bool is_general = request.is_general(is_general_by_format);
  const auto is_numbered = [&](std::size_t role) {
    return sample.all_in(*table.places().of_role[role], 0, is_whole_number);
  };
  const bool has_numbered_vertices = is_numbered(left_role) && is_numbered(right_role);
  EdgeRows rows(source, table, request, {is_general, has_numbered_vertices, has_attributes(sample)});
  if (has_numbered_vertices) source.warn_if_cut_off();
  // An undirected graph may have each edge in both directions, in the list or in the count.
  if (said.edges && *said.edges != rows.rows() && *said.edges != 2 * rows.rows() &&
      (*said.edges != rows.rows() / 2 || rows.rows() % 2 != 0))
    source.warn(
        table.position(),
        fmt::format("the comment at the top announces {} edges, but there are {}; is the file cut short?",
                    *said.edges, rows.rows()));
  const bool could_be_matrix = has_numbered_vertices &&
                               static_cast<std::size_t>(rows.rows()) == table.width() &&
                               !has_attributes(sample) && !said.edges;
  const bool could_have_header = !has_numbered_vertices && !has_attributes(sample) &&
                                 table.headings().empty() && sample.all_in(table.width() - 1, 0, is_text);
  if (request.leaves_sides_open() || could_be_matrix || could_have_header) {
    request.note_guess(source,
                       fmt::format("a list of {} {} of a {} graph{}", rows.rows(),
                                   rows.rows() == 1 ? "edge" : "edges", is_general ? "general" : "bipartite",
                                   could_be_matrix     ? ", and not as a matrix"
                                   : could_have_header ? ", with no header"
                                                       : ""),
                       Setting::sides);
  }
  return std::move(rows).finish(is_general == is_general_by_format ? said.vertices
                                                                   : std::array<std::int64_t, 2>{});
}

}  // namespace pinmatch::io
