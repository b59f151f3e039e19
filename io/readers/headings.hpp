// Which column of a table plays which role.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/readers/source.hpp"

namespace pinmatch::io {

// The user's choice: for some roles, a heading or a number from 1.
using ChosenColumns = std::map<std::string, std::string>;

// All words are in lower case.
struct Role {
  std::vector<std::string_view> headings;  // the first is the role's name
  std::vector<std::string_view> synonyms;  // taken only where no column has one of those
  bool is_required = false;
  bool takes_unit = false;  // "cost in eur" and "cost_eur" count too
};

struct Places {
  std::vector<std::optional<std::size_t>> of_role;
  std::vector<bool> is_exact;             // by role: it has one of its own headings, or was chosen
  std::optional<std::size_t> repeated{};  // a second column with a role's own heading

  bool has(std::size_t place) const {
    return std::find(of_role.begin(), of_role.end(), place) != of_role.end();
  }

  // Whether every required and every chosen role has a column.
  bool suffice(std::span<const Role> roles, const ChosenColumns& chosen) const;
};

// `headings` is empty for a table without a header, which has `width` columns.
Places find_places(std::span<const Role> roles, const ChosenColumns& chosen,
                   const std::vector<std::string>& headings, std::size_t width);

// Throws InvalidInput on a role that this kind of table does not have.
void check_roles(std::span<const Role> roles, const ChosenColumns& chosen);

// Fails, with the headings that there are, for the first role that needs a column and has none.
[[noreturn]] void refuse_places(const Remarks& remarks, std::int64_t line, std::span<const Role> roles,
                                const ChosenColumns& chosen, const Places& places,
                                const std::vector<std::string>& headings);
[[noreturn]] void refuse_role(const Remarks& remarks, std::int64_t line, std::string_view role,
                              const std::vector<std::string>& headings, Setting setting = Setting::columns);

// In lower case, without a unit in brackets, and without spaces, dots, hyphens and underscores.
std::string bare_heading(std::string_view heading);

// Whether it heads the numbers or names of the rows themselves.
bool heads_an_index(std::string_view heading);

// Whether it names a row or a column of sums.
bool names_a_total(std::string_view name);

}  // namespace pinmatch::io
