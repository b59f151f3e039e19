#include "io/readers/colour_names.hpp"

#include <fmt/core.h>

#include <utility>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "io/readers/look_alikes.hpp"
#include "problems/huge_pages.hpp"

namespace pinmatch::io {

std::int64_t ColourNames::code_of(std::string_view text, const Warn& warn) {
  if (text.empty() || text.size() >= sizeof(std::uint64_t)) return look_up_code(text, warn);
  std::uint64_t key = text.size();
  for (const char byte : text) key = key << 8U | static_cast<unsigned char>(byte);
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  auto& recent = recent_codes_[key * golden_ratio >> 59U];
  if (recent.first != key) recent = {key, look_up_code(text, warn)};
  return recent.second;
}

std::int64_t ColourNames::look_up_code(std::string_view text, const Warn& warn) {
  if (const auto known = colours_.find(text); known != colours_.end()) return known->second;
  const auto [colour, is_new] = colours_.try_emplace(number_key(text), 0);
  if (!is_new) return colour->second;
  const auto [spelling, is_first] = spellings_.try_emplace(loose_key(colour->first), colour->first);
  if (!is_first) {
    warn(fmt::format("{} and {} are taken as different colours", in_quotes(text),
                     in_quotes(spelling->second)));
  }
  return colour->second = keep(colour->first);
}

std::string ColourNames::listed_colours() const {
  std::vector<std::string> names;
  names.reserve(colours_.size());
  for (const auto& [name, value] : colours_) names.push_back(name);
  return names.empty() ? "the file has no edges" : "the file's colours are " + quoted_list(names);
}

Counts ColourNames::counts(const std::vector<std::pair<std::string, std::int64_t>>& by_name,
                           const std::function<void(const Diagnostic&)>& warn) const {
  Counts counts;
  std::map<std::string, std::int64_t> absent;  // they get values past those of the file
  for (const auto& [name, count] : by_name) {
    const std::string key = number_key(name);
    const auto known = colours_.find(key);
    if (const auto spelling = spellings_.find(loose_key(key));
        known == colours_.end() && spelling != spellings_.end())
      throw InvalidInput(fmt::format("no edge has colour {}; the file spells it {}", in_quotes(name),
                                     in_quotes(spelling->second)));
    const std::int64_t colour =
        known != colours_.end()
            ? known->second
            : absent.try_emplace(key, std::ssize(texts_) + std::ssize(absent)).first->second;
    if (!counts.by_colour.emplace(colour, count).second)
      throw InvalidInput(fmt::format("colour {} is listed twice", in_quotes(name)));
    counts.names[colour] = '"' + name + '"';
    if (known == colours_.end() && warn)
      warn({{}, 0, fmt::format("no edge has colour {}; {}", in_quotes(name), listed_colours())});
  }
  return counts;
}

void ColourNames::expect(std::size_t bytes) { problems::reserve_in_huge_pages(texts_, bytes); }

std::int64_t ColourNames::keep(std::string_view text) {
  const auto offset = static_cast<std::int64_t>(texts_.size());
  problems::grow_in_huge_pages(texts_, text.size() + 1);
  texts_.append(text).push_back('\0');
  return offset;
}

Label ColourNames::label(std::int64_t code, bool is_long_weight) const {
  if (code < 0 || code >= std::ssize(texts_)) return Label::of(code);
  const std::string_view text = &texts_[static_cast<std::size_t>(code)];
  return {is_long_weight ? std::string(text) : number_key(text),
          read_whole(text).fault != WholeNumber::Fault::not_a_number};
}

}  // namespace pinmatch::io
