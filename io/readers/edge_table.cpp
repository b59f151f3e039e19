// A table of edges under a header. Its two columns of vertices are two sides, unless it or the user says
// otherwise.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/base/words.hpp"
#include "io/readers/edge_rows.hpp"

namespace pinmatch::io {
namespace {

using Meaning = EdgeValues::Meaning;

class ColumnChooser {
 public:
  ColumnChooser(const Source& source, Table& table, const GraphRequest& request)
      : source_(&source), table_(&table), request_(&request), others_(table.other_places()) {}

  // Gephi's column "Type".
  bool says_undirected() {
    const auto type = std::find_if(others_.begin(), others_.end(), [&](std::size_t place) {
      return bare_heading(table_->headings()[place]) == "type" &&
             table_->any_ahead(
                 place, [](std::string_view cell) { return is_one_of(cell, {"undirected"}); }, Sample::size);
    });
    if (type == others_.end()) return false;
    others_.erase(type);
    return true;
  }

  // Two columns of names, or the first two of at most three.
  void guess_ends() {
    if (others_.size() > most_to_guess_from) return;
    std::vector<std::size_t> roles;
    for (const std::size_t role : {left_role, right_role}) {
      if (!table_->has(role) && !(*request_)->columns.contains(name_of(role))) roles.push_back(role);
    }
    std::vector<std::size_t> places = others_;
    if (places.size() > roles.size() && heads_an_index(table_->headings()[places.front()]) &&
        places.size() > 3)
      places.erase(places.begin());
    std::vector<std::size_t> of_names;
    std::copy_if(places.begin(), places.end(), std::back_inserter(of_names),
                 [&](std::size_t place) { return has_text(place); });
    const bool leaves_a_value =
        places.size() == roles.size() + 1 && !has_number_column() && !has_text(places.back());
    if (of_names.size() == roles.size()) {
      places = of_names;
    } else if (places.size() != roles.size() && !leaves_a_value) {
      return;
    }
    for (std::size_t i = 0; i < roles.size(); ++i) guess(roles[i], places[i]);
  }

  // Without a column for them all values are 1, unless some other column might be what was meant.
  void choose_values(bool has_own_headings) {
    const Meaning meaning = request_->meaning();
    // A gap under "length" or "score" must not take an edge away from a question that is not about it.
    const bool needs_no_number =
        meaning == Meaning::none || (meaning == Meaning::colour && table_->has(colour_role));
    if (has_own_headings && needs_no_number && table_->has(weight_role) &&
        !table_->places().is_exact[weight_role] &&
        !bare_heading(table_->heading_of(weight_role)).starts_with("weight"))
      others_.push_back(table_->release(weight_role));
    if (has_number_column() && (meaning != Meaning::colour || table_->has(weight_role))) return;
    if (table_->has(colour_role) && meaning != Meaning::weight) return;
    std::vector<std::size_t> fitting;
    std::copy_if(others_.begin(), others_.end(), std::back_inserter(fitting), [&](std::size_t place) {
      return others_.size() <= most_to_guess_from && !heads_an_index(table_->headings()[place]) &&
             (meaning == Meaning::colour || !has_text(place));
    });
    const std::size_t role = meaning == Meaning::colour ? colour_role : weight_role;
    if (fitting.size() == 1 && (meaning != Meaning::none || !has_own_headings))
      return guess(role, fitting.front());
    if (meaning != Meaning::none && (table_->has(colour_role) || table_->has(cost_role) || !others_.empty()))
      refuse_role(*source_, table_->position(), name_of(role), table_->headings());
  }

  // A cost and a weight share one number only if no other column might be what was meant.
  void choose_parts(const ReadOptions::Parts& parts) {
    const auto fill = [&](std::size_t role, bool takes_text, bool may_share) {
      std::vector<std::size_t> fitting;
      std::copy_if(others_.begin(), others_.end(), std::back_inserter(fitting), [&](std::size_t place) {
        return others_.size() <= most_to_guess_from && !heads_an_index(table_->headings()[place]) &&
               has_text(place) == takes_text;
      });
      if (fitting.size() == 1) return guess(role, fitting.front());
      if (!fitting.empty() || !may_share)
        refuse_role(*source_, table_->position(), name_of(role), table_->headings());
    };
    if (parts.colours && !table_->has(colour_role))
      fill(colour_role, true, others_.empty() && !(table_->has(weight_role) && table_->has(cost_role)));
    if (!has_number_column() && (parts.costs || parts.weights))
      fill(parts.costs ? cost_role : weight_role, false, others_.empty() && !table_->has(colour_role));
    if (parts.costs && parts.weights && table_->has(weight_role) != table_->has(cost_role))
      fill(table_->has(cost_role) ? weight_role : cost_role, false, true);
  }

  void tell() {
    if (table_->has(weight_role) && table_->has(cost_role) && request_->meaning() != Meaning::parts) {
      // A chosen column comes first, then one with the role's own heading.
      const auto rank = [&](std::size_t role) {
        return ((*request_)->columns.contains(name_of(role)) ? 2 : 0) +
               (bare_heading(table_->heading_of(role)).starts_with(name_of(role)) ? 1 : 0);
      };
      others_.push_back(table_->release(rank(cost_role) > rank(weight_role) ? weight_role : cost_role));
    }
    if (table_->has(weight_role) && table_->has(cost_role) && request_->meaning() == Meaning::parts)
      tell_of_numbers();
    if (!guesses_.empty())
      source_->note_guess(fmt::format("read as a table of edges with {}", fmt::join(guesses_, ", ")),
                          Setting::columns);
    if ((*request_)->columns.empty()) table_->warn_of_unused(others_);
  }

 private:
  // Of columns. Each takes a pass over the first rows.
  static constexpr std::size_t most_to_guess_from = 16;

  static std::string name_of(std::size_t role) { return std::string(edge_roles()[role].headings.front()); }
  bool has_number_column() const { return table_->has(weight_role) || table_->has(cost_role); }
  bool has_text(std::size_t place) const { return table_->any_ahead(place, is_text, Sample::size); }

  // With "score" beside "price", either may be what is to be maximized.
  void tell_of_numbers() {
    const ReadOptions::Parts& parts = (*request_)->parts;
    if (parts.costs != parts.weights)
      return others_.push_back(table_->release(parts.costs ? weight_role : cost_role));
    const auto is_plain = [&](std::size_t role) {
      return (*request_)->columns.contains(name_of(role)) ||
             bare_heading(table_->heading_of(role)).starts_with(name_of(role));
    };
    if (parts.costs && !is_plain(weight_role) && !(*request_)->columns.contains("cost"))
      source_->warn(
          table_->position(),
          fmt::format("{} is taken as the cost to optimize, and {} as the weight for the target",
                      in_quotes(table_->heading_of(cost_role)), in_quotes(table_->heading_of(weight_role))),
          Setting::columns);
  }

  void guess(std::size_t role, std::size_t place) {
    table_->assign(role, place);
    std::erase(others_, place);
    guesses_.push_back(fmt::format("{} in {}", name_of(role), in_quotes(table_->headings()[place])));
  }

  const Source* source_;
  Table* table_;
  const GraphRequest* request_;
  std::vector<std::size_t> others_;  // the places that are still free
  std::vector<std::string> guesses_;
};

GraphFile read_rows(const Source& source, Table& table, const GraphRequest& request) {
  const std::size_t header = table.position();
  const bool has_own_headings = table.places().is_exact[left_role] && table.places().is_exact[right_role];
  ColumnChooser chooser(source, table, request);
  const bool says_undirected = chooser.says_undirected();
  chooser.guess_ends();
  if (!table.places().suffice(edge_roles(), request->columns))
    refuse_places(source, header, edge_roles(), request->columns, table.places(), table.headings());
  request.meaning() == Meaning::parts ? chooser.choose_parts(request->parts)
                                      : chooser.choose_values(has_own_headings);
  chooser.tell();

  EdgeRows rows(source, table, request, {request.is_general(says_undirected)});
  if (request.leaves_sides_open() && says_undirected) {
    source.note_guess("read as a general graph, since its edges are marked as undirected", Setting::sides);
  } else if (request.leaves_sides_open() && !names_two_sides(table) && rows.has_name_on_both_sides()) {
    source.warn(header,
                fmt::format("some names are under both {} and {}, and each is taken as two vertices, one on "
                            "either side; is this a general graph?",
                            in_quotes(table.heading_of(left_role)), in_quotes(table.heading_of(right_role))),
                Setting::sides);
  }
  return std::move(rows).finish();
}

}  // namespace

std::optional<GraphFile> read_edge_table(const Source& source, const GraphRequest& request) {
  std::optional<Table> table = Table::find(source, edge_roles(), request->columns);
  if (!table) return std::nullopt;
  return read_rows(source, *table, request);
}

GraphFile read_edge_table(const Source& source, const Sample& sample, const GraphRequest& request) {
  Table table = Table::of_sample(source, sample, edge_roles(), request->columns, true);
  return read_rows(source, table, request);
}

}  // namespace pinmatch::io
