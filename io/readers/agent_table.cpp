#include "io/readers/agent_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/base/words.hpp"

namespace pinmatch::io {
namespace {

bool has_words(const Sample& sample) {
  return std::any_of(sample.rows.begin(), sample.rows.end(),
                     [](const Sample::Row& row) { return std::any_of(row.begin(), row.end(), is_word); });
}

bool has_even_rows_of_numbers(const Sample& sample) {
  return std::all_of(sample.rows.begin(), sample.rows.end(), [&](const Sample::Row& row) {
    return row.size() == sample.width && std::all_of(row.begin(), row.end(), is_numeric);
  });
}

// "# frequency count" is a header, and "# agent frequencies" or "# frequency list" a remark above a list.
bool is_headed_by_comment(const Table& table) {
  const std::vector<std::size_t> others = table.other_places();
  const bool are_known = std::all_of(others.begin(), others.end(), [&](std::size_t place) {
    return heads_an_index(table.headings()[place]);
  });
  return table.headings().size() > 1 &&
         (table.has(count_role) ||
          (are_known && !bare_heading(table.heading_of(frequency_role)).ends_with('s')));
}

// One column of names and one of numbers, in either order.
bool assign_names_and_frequencies(const Sample& sample, Table& table) {
  if (table.width() != 2 || sample.title) return false;
  const std::size_t names = is_word(sample.cell(0, 0)) ? 0 : 1;
  if (!sample.all_in(names, 0, is_word) || !sample.all_in(1 - names, 0, is_numeric) || sample.rows.size() < 2)
    return false;
  table.assign(name_role, names);
  table.assign(frequency_role, 1 - names);
  return true;
}

std::optional<Table> guess_bare_table(const Source& source, const Sample& sample, Table table) {
  if (is_headed_by_comment(table)) {
    source.note_guess("read as a table, with the comment above it as its header", Setting::format);
    return table;
  }
  if (table.headings().empty() && assign_names_and_frequencies(sample, table)) {
    source.note_guess("read as a table of names and frequencies", Setting::columns);
    return table;
  }
  if (sample.rows.size() < 2 || sample.width < 2) return std::nullopt;
  if (sample.all_in(0, 0, is_word)) refuse_role(source, source.line_of(sample.start), "frequency", {});
  if ((sample.width <= 3 || sample.is_index(0, 0)) && has_even_rows_of_numbers(sample)) {
    source.warn(sample.start,
                fmt::format("the {} columns are read as one list of frequencies; if they are a table, give "
                            "it a header such as frequency,count",
                            sample.width),
                Setting::columns);
  }
  return std::nullopt;
}

std::optional<Table> find_by_shape(const Source& source, const ReadOptions& options) {
  const Sample sample = Sample::of(source);
  const bool is_told = options.format == "table" || !options.columns.empty();
  if (sample.rows.empty()) return std::nullopt;
  const Sample::Row& first = sample.rows.front();
  const bool is_from_pandas = first.size() == 2 && first[0].empty() && first[1] == "0";
  const bool has_header =
      is_from_pandas || (has_words(sample) &&
                         std::all_of(first.begin(), first.end(),
                                     [](const std::string& cell) { return cell.empty() || is_word(cell); }) &&
                         Table::has_header(sample, agent_roles(), options.columns));
  Table table = Table::of_sample(source, sample, agent_roles(), options.columns, has_header);
  if (!has_header && !is_told) return guess_bare_table(source, sample, std::move(table));
  if (sample.title)
    source.warn(*sample.title, "this line does not fit the rows under it, and is taken as a title");
  if (is_from_pandas && options.columns.empty()) table.assign(frequency_role, 1);
  if (table.headings().empty() && options.columns.empty() && !assign_names_and_frequencies(sample, table) &&
      table.width() <= 2) {
    for (std::size_t place = 0; place < table.width(); ++place)
      table.assign(place == 0 ? frequency_role : count_role, place);
  }
  if (!table.places().suffice(agent_roles(), options.columns))
    refuse_places(source, source.line_of(sample.start), agent_roles(), options.columns, table.places(),
                  table.headings());
  return table;
}

}  // namespace

std::span<const Role> agent_roles() {
  static const std::array<Role, 3> roles{{
      {{"frequency", "frequencies"},
       {"f", "freq", "period", "periods", "interval", "intervals", "recovery", "recoverytime", "cooldown"},
       true,
       true},
      {{"count", "counts"}, {"quantity", "qty", "copies", "multiplicity"}},
      {{"name", "names"}, {"agent", "worker", "person", "label"}},
  }};
  return roles;
}

std::optional<Table> find_agent_table(const Source& source, const ReadOptions& options) {
  if (options.format == "list") return std::nullopt;
  std::optional<Table> table = Table::find(source, agent_roles(), options.columns);
  if (!table) table = find_by_shape(source, options);
  if (!table && (options.format == "table" || !options.columns.empty()))
    source.fail("the file has no rows of a table");
  if (table && options.columns.empty()) table->warn_of_unused(table->other_places());
  if (table && table->has(count_role) && !table->places().is_exact[count_role] && !table->headings().empty())
    source.note_guess(
        fmt::format("column {} is read as the count of agents", in_quotes(table->heading_of(count_role))),
        Setting::columns);
  return table;
}

}  // namespace pinmatch::io
