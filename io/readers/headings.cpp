#include "io/readers/headings.hpp"

#include <fmt/core.h>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"

namespace pinmatch::io {
namespace {

bool is_among(std::string_view word, const std::vector<std::string_view>& words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

const std::string* choice_for(const Role& role, const ChosenColumns& chosen) {
  const auto choice = chosen.find(std::string(role.headings.front()));
  return choice == chosen.end() ? nullptr : &choice->second;
}

std::optional<std::size_t> chosen_place(const std::string& choice, const std::vector<std::string>& headings,
                                        std::size_t width) {
  const auto first_that = [&](auto is_same) {
    return static_cast<std::size_t>(std::find_if(headings.begin(), headings.end(), is_same) -
                                    headings.begin());
  };
  for (const std::size_t place :
       {first_that([&](const std::string& each) { return each == choice; }),
        first_that([&](const std::string& each) { return lower_case(each) == lower_case(choice); }),
        first_that([&](const std::string& each) {
          return !each.empty() && bare_heading(each) == bare_heading(choice);
        })}) {
    if (place < headings.size()) return place;
  }
  const WholeNumber number = read_whole(choice);
  if (!number || number.value < 1 || number.value > static_cast<std::int64_t>(width)) return std::nullopt;
  return static_cast<std::size_t>(number.value - 1);
}

enum class Fit { own_heading, with_unit, synonym, first_word };

bool fits(Fit fit, const Role& role, const std::string& heading) {
  const auto is_known = [&](const std::string& word) {
    return is_among(word, role.headings) || is_among(word, role.synonyms);
  };
  switch (fit) {
    case Fit::own_heading: return is_among(lower_case(heading), role.headings);
    case Fit::with_unit: return is_among(bare_heading(heading), role.headings);
    case Fit::synonym: return is_among(bare_heading(heading), role.synonyms);
    case Fit::first_word:
      return role.takes_unit && heading.size() > 2 && heading.find_first_of(" _./") > 2 &&
             is_known(lower_case(heading.substr(0, heading.find_first_of(" _./"))));
  }
  return false;
}

}  // namespace

std::string bare_heading(std::string_view heading) {
  // R makes "Cost (eur)" into "Cost..eur.".
  std::string bare =
      lower_case(heading.substr(0, std::min(heading.find_first_of("([", 1), heading.find(".."))));
  std::erase_if(bare, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.'; });
  return bare;
}

bool heads_an_index(std::string_view heading) {
  const std::string lower = lower_case(heading);
  return is_one_of(bare_heading(heading), {"", "id", "index", "idx", "#", "no", "nr", "key", "unnamed:0"}) ||
         lower.ends_with("_id") || lower.ends_with(" id");
}

bool names_a_total(std::string_view name) {
  if (name.ends_with(':')) name.remove_suffix(1);
  return is_one_of(name, {"total", "totals", "subtotal", "grand total", "sum"});
}

bool Places::suffice(std::span<const Role> roles, const ChosenColumns& chosen) const {
  for (std::size_t role = 0; role < roles.size(); ++role) {
    if (!of_role[role] && (roles[role].is_required || choice_for(roles[role], chosen) != nullptr))
      return false;
  }
  return true;
}

Places find_places(std::span<const Role> roles, const ChosenColumns& chosen,
                   const std::vector<std::string>& headings, std::size_t width) {
  Places places{std::vector<std::optional<std::size_t>>(roles.size()), std::vector<bool>(roles.size())};
  for (std::size_t role = 0; role < roles.size(); ++role) {
    const std::string* choice = choice_for(roles[role], chosen);
    if (choice != nullptr) places.of_role[role] = chosen_place(*choice, headings, width);
    places.is_exact[role] = places.of_role[role].has_value();
  }
  for (const Fit fit : {Fit::own_heading, Fit::with_unit, Fit::synonym, Fit::first_word}) {
    for (std::size_t role = 0; role < roles.size(); ++role) {
      if (places.of_role[role] || choice_for(roles[role], chosen) != nullptr) continue;
      std::vector<std::size_t> fitting;
      for (std::size_t place = 0; place < headings.size(); ++place) {
        if (fits(fit, roles[role], headings[place]) && !places.has(place)) fitting.push_back(place);
      }
      // Of several that fit loosely, none is taken.
      if (fitting.empty() || (fitting.size() > 1 && fit != Fit::own_heading)) continue;
      if (fitting.size() > 1) places.repeated = fitting.back();
      places.of_role[role] = fitting.front();
      places.is_exact[role] = fit == Fit::own_heading;
    }
  }
  return places;
}

void check_roles(std::span<const Role> roles, const ChosenColumns& chosen) {
  std::vector<std::string> names;
  for (const Role& role : roles) names.emplace_back(role.headings.front());
  for (const auto& [role, heading] : chosen) {
    if (std::find(names.begin(), names.end(), role) == names.end())
      throw ReadError({{},
                       0,
                       fmt::format("{} is no role for a column here; the roles are {}", in_quotes(role),
                                   quoted_list(names)),
                       Setting::columns});
  }
}

void refuse_role(const Remarks& remarks, std::int64_t line, std::string_view role,
                 const std::vector<std::string>& headings, Setting setting) {
  remarks.fail_on(
      line,
      headings.empty()
          ? fmt::format("the table has no header, and needs a column for the {0}; choose one by its "
                        "number, as in {0}=1",
                        role)
          : fmt::format("the question needs a column headed \"{0}\", but the headings are {1}; "
                        "choose one, as in {0}={2}",
                        role, quoted_list(headings), printable(headings.back().substr(0, 40))),
      setting);
}

void refuse_places(const Remarks& remarks, std::int64_t line, std::span<const Role> roles,
                   const ChosenColumns& chosen, const Places& places,
                   const std::vector<std::string>& headings) {
  for (std::size_t role = 0; role < roles.size(); ++role) {
    const std::string* choice = choice_for(roles[role], chosen);
    if (places.of_role[role] || choice == nullptr) continue;
    remarks.fail_on(
        line,
        fmt::format("there is no column {}; {}", in_quotes(*choice),
                    headings.empty() ? "the table has no header, so its columns are numbered from 1"
                                     : "the headings are " + quoted_list(headings)),
        Setting::columns);
  }
  std::size_t role = 0;
  while (role + 1 < roles.size() && (places.of_role[role] || !roles[role].is_required)) ++role;
  refuse_role(remarks, line, roles[role].headings.front(), headings);
}

}  // namespace pinmatch::io
