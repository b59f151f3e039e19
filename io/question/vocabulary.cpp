#include "io/question/vocabulary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "io/base/words.hpp"

namespace pinmatch::io {
namespace {

// "Supply A" and "Demand 2" are vertices, and Max is a name.
bool heads_capacities(std::string lower) {
  lower.erase(std::min(lower.find_first_of("([", 1), lower.size()));
  std::ranges::replace_if(
      lower, [](char c) { return c == '_' || c == '-' || c == '.'; }, ' ');
  std::vector<std::string_view> words;
  split_words(lower, lower.size(), words);
  const auto has = [&](std::initializer_list<std::string_view> some) {
    return std::ranges::any_of(words, [&](std::string_view word) { return is_one_of(word, some); });
  };
  if (words.empty() || (words.back().size() == 1 && words.back() != "#") || is_digit(words.back().back()))
    return false;
  return has({"capacity",    "capacities",   "maxcapacity", "slots",     "supply",
              "supplies",    "demand",       "demands",     "quota",     "seats",
              "places",      "spots",        "positions",   "vacancies", "openings",
              "headcount",   "limit",        "quantity",    "qty",       "required",
              "requirement", "requirements", "needed",      "available", "availability"}) ||
         is_one_of(lower, {"count"}) ||
         (has({"max", "maximum", "min", "minimum"}) &&
          has({"shifts", "hours", "tasks", "jobs", "load", "students", "people", "workers", "staff", "size",
               "count"}));
}

bool has_heading(EdgeRole role, const std::string& bare) {
  const Role& words = edge_roles()[role];
  return bare.size() > 1 &&
         std::ranges::count(words.headings, bare) + std::ranges::count(words.synonyms, bare) > 0 &&
         !is_one_of(bare, {"source", "src", "start", "origin", "tail", "head", "end", "node1", "nodea",
                           "vertex1", "node2", "nodeb", "vertex2"});
}

// What the names of one series share.
std::string series_of(std::string_view name) {
  std::string bare = bare_heading(name);
  for (const std::string_view day :
       {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}) {
    if (bare.size() > 1 && day.starts_with(bare)) return "a day";
  }
  if (name.size() > 2 && (name[name.size() - 2] == ' ' || name[name.size() - 2] == '_') && !bare.empty())
    bare.back() = '0';
  if (std::erase_if(bare, is_digit) > 0) return bare + "0";
  return bare.size() == 1 ? "a letter" : "";
}

}  // namespace

std::span<const Role> edge_roles() {
  static const std::array<Role, 5> roles{{
      {{"left", "source", "from"},
       {"u", "i", "src", "start", "origin", "tail", "node1", "nodea", "vertex1", "sourceid", "fromid",
        "fromnode", "fromnodeid", "row", "worker", "agent", "person", "employee", "student"},
       true},
      {{"right", "target", "to"},
       {"v",     "j",       "dst",      "dest",    "end",     "destination", "head", "node2",
        "nodeb", "vertex2", "targetid", "toid",    "tonode",  "tonodeid",    "col",  "column",
        "task",  "job",     "shift",    "project", "machine", "resource",    "room", "slot"},
       true},
      {{"weight", "weights"},
       {"w", "wt", "value", "score", "distance", "length", "duration", "profit"},
       false,
       true},
      {{"cost", "costs"}, {"price"}, false, true},
      {{"colour", "color", "colours", "colors"}, {}, false, true},
  }};
  return roles;
}

std::vector<Column> columns_of(const std::vector<std::string>& headings, std::size_t width,
                               const Places& places, const ChosenColumns& chosen) {
  std::vector<Column> columns;
  for (std::size_t place = 0; place < width; ++place) {
    const std::string heading = place < headings.size() ? headings[place] : "";
    const bool is_index = !headings.empty() && heads_an_index(heading);
    if (!places.has(place))
      columns.push_back({heading, is_index ? Column::Role::index : Column::Role::none, {}, false, place});
    // One column may have been chosen for several roles.
    for (const EdgeRole role : {weight_role, cost_role, colour_role}) {
      if (places.of_role[role] != place) continue;
      const std::string name(edge_roles()[role].headings.front());
      const Column::Fit fit = chosen.contains(name)                     ? Column::Fit::chosen
                              : places.is_exact[role]                   ? Column::Fit::own
                              : bare_heading(heading).starts_with(name) ? Column::Fit::plain
                                                                        : Column::Fit::loose;
      columns.push_back({heading, static_cast<Column::Role>(role - weight_role), fit, false, place});
    }
  }
  return columns;
}

bool heads_both_ends(const std::vector<std::string>& headings, const Places& places) {
  if (!places.of_role[left_role] || !places.of_role[right_role]) return false;
  const std::string& left = headings[*places.of_role[left_role]];
  const std::string& right = headings[*places.of_role[right_role]];
  if (left.size() > 1 && right.size() > 1) return true;
  std::string letters;
  for (const std::string& heading : headings) letters += heading.size() == 1 ? lower_case(heading) : "";
  const bool is_run = letters.size() > 2 && letters != "uvw" &&
                      std::ranges::adjacent_find(
                          letters, [](char one, char next) { return next != one + 1; }) == letters.end();
  return is_one_of(left + right, {"uv", "ij"}) && !is_run;
}

bool names_two_sides(std::string_view left_heading) {
  return is_one_of(bare_heading(left_heading),
                   {"left", "row", "worker", "agent", "person", "employee", "student"});
}

Heading kind_of_heading(std::string_view heading) {
  if (heading.ends_with(':')) heading.remove_suffix(1);
  const std::string bare = bare_heading(heading);
  const std::string lower = lower_case(heading);
  if (heading.empty()) return Heading::other;
  if (heads_capacities(lower)) return Heading::capacity;
  if (names_a_total(heading) || lower.starts_with("total ") || lower.ends_with(" total") ||
      is_one_of(bare, {"total", "sum", "average", "avg", "mean", "median"}))
    return Heading::total;
  if (is_one_of(bare,
                {"first", "last", "firstname", "lastname", "surname", "forename", "givenname", "familyname"}))
    return Heading::name_part;
  if (heads_an_index(heading) || lower.ends_with(" number") || lower.ends_with(" no") ||
      lower.ends_with(" #"))
    return Heading::index;
  // "worker \ task" has both.
  if (has_heading(left_role, bare) || bare.ends_with("name") || bare == "names" ||
      heading.find('\\') != std::string_view::npos)
    return Heading::names;
  if (has_heading(right_role, bare) ||
      is_one_of(bare, {"course",  "zone",   "site",      "staff",     "pupil",   "depot",  "driver",
                       "teacher", "member", "candidate", "applicant", "vehicle", "player", "customer",
                       "city",    "plant",  "warehouse", "item",      "product", "route",  "who"}))
    return Heading::thing;
  if (is_one_of(bare, {"remark", "remarks", "note", "notes", "comment", "comments", "description", "email",
                       "phone"}))
    return Heading::remark;
  if (is_one_of(bare, {"colour", "color", "level", "tier", "grade", "seniority"})) return Heading::colour;
  if (is_one_of(bare, {"group", "class", "category", "type", "rank", "role", "team"})) return Heading::group;
  if (is_one_of(bare,
                {"hours", "minutes", "seconds", "days", "time", "km", "miles", "eur", "usd", "amount",
                 "rating", "preference", "priority", "dist", "similarity", "affinity", "benefit", "utility"}))
    return Heading::quantity;
  return is_one_of(bare, {"unit", "units"}) ? Heading::unit : Heading::other;
}

std::string why_no_vertex(std::string_view name, std::string_view kind, bool has_only_ones) {
  const Heading heading = kind_of_heading(name);
  if (heading == Heading::total)
    return fmt::format("{} looks like a {} of totals; remove it, or give it another name", in_quotes(name),
                       kind);
  if (heading != Heading::capacity || has_only_ones) return {};
  return fmt::format(
      "{} looks like a {} of capacities, such as a supply or a demand, but the question does not use it; "
      "name it in a range, remove it, or give it another name if it has costs",
      in_quotes(name), kind);
}

bool are_alike(std::string_view first, std::string_view second) {
  const std::string series = series_of(first);
  return !series.empty() && series == series_of(second);
}

bool is_faulty_number(std::string_view cell) {
  if (cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?'))) return true;
  const auto has = [&](std::string_view part) { return cell.find(part) != std::string_view::npos; };
  const bool is_formatted =
      std::ranges::any_of(std::array{"$", "€", "£", "¥", "%"}, has) || (has(",") && has("."));
  return is_formatted && std::ranges::any_of(cell, is_digit) &&
         std::ranges::none_of(cell, [](unsigned char c) { return c < 0x80 && std::isalpha(c) != 0; });
}

bool marks_no_number(std::string_view cell) {
  return is_one_of(cell, {"x", "xx", "?", "??", "tbd", "tba", "n.a.", "n.a", "no", "--", "*", "m", "×"});
}

}  // namespace pinmatch::io
