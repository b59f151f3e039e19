#include "io/base/choices.hpp"

#include <algorithm>
#include <span>

#include "problems/names.hpp"

namespace pinmatch::io {
namespace {

using Names = std::span<const char* const>;

template <class Enumeration>
std::optional<Enumeration> find_named(Names names, std::string_view name) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) return std::nullopt;
  return static_cast<Enumeration>(found - names.begin());
}

std::string choices_among(Names names, std::string_view quote) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i)
    text.append(i == 0                 ? ""
                : i + 1 < names.size() ? ", "
                                       : " or ")
        .append(quote)
        .append(names[i])
        .append(quote);
  return text;
}

}  // namespace

std::optional<Method> find_method(std::string_view name) {
  return find_named<Method>(problems::method_names, name);
}
std::optional<Family> find_family(std::string_view name) {
  return find_named<Family>(problems::family_names, name);
}
std::string method_choices(std::string_view quote) { return choices_among(problems::method_names, quote); }
std::string family_choices(std::string_view quote) { return choices_among(problems::family_names, quote); }

}  // namespace pinmatch::io
