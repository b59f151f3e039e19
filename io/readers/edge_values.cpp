#include "io/readers/edge_values.hpp"

#include <fmt/format.h>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"

namespace pinmatch::io {
namespace {

using Fault = WholeNumber::Fault;

// Numbers are the same colour however they are spelt: 1, 1.0 and 1e0; 0.5 and .50.
std::string colour_key(std::string_view text) {
  const WholeNumber number = read_whole(text);
  if (number) return std::to_string(number.value);
  return number.fault == Fault::not_a_number ? std::string(text) : json_number(text);
}

// What colours have in common that may be meant as one: "red", "Red", "red." and the same in full width.
std::string loose_key(std::string_view colour) {
  std::string key;
  for (std::size_t i = 0; i < colour.size(); ++i) {
    // U+FF01 to U+FF5E stand for ASCII from 0x21 on.
    const bool is_wide =
        i + 2 < colour.size() && colour[i] == '\xef' && (colour[i + 1] == '\xbc' || colour[i + 1] == '\xbd');
    key += is_wide ? static_cast<char>((colour[i + 1] == '\xbc' ? 0x20 : 0x60) +
                                       (static_cast<unsigned char>(colour[i + 2]) - 0x80))
                   : colour[i];
    if (is_wide) i += 2;
  }
  return lower_case(key.erase(key.find_last_not_of(".,;:!? ") + 1));
}

bool is_special_float(std::string_view text) {
  const std::string word = lower_case(text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0));
  return word == "inf" || word == "infinity" || word == "nan";
}

}  // namespace

void EdgeValues::check_number(const Source& source, std::size_t position, std::string_view text) {
  if (read_whole(text).fault == Fault::not_a_number && !is_special_float(text)) {
    source.fail(position, describe_fault("weight", text, Fault::not_a_number));
  }
}

std::int64_t EdgeValues::read_number(const Source& source, std::size_t position, std::string_view text) {
  if (meaning_ == Meaning::long_weight) {
    if (const auto known = colours_.find(text); known != colours_.end()) return known->second;
    if (!is_long_number(text))
      source.fail(position, "with a target past 64 bits, write the weights as plain digits");
    return colours_[std::string(text)] = keep(text);
  }
  if (meaning_ != Meaning::weight) {
    check_number(source, position, text);
    return read_label(source, position, text);
  }
  const WholeNumber number = read_whole(text, scale_);
  if (number) return number.value;
  std::string message = describe_fault("weight", text, number.fault);
  if (scale_ != 1 && number.fault != Fault::not_a_number)
    message += fmt::format(" when multiplied by {}", scale_);
  if (number.fault != Fault::not_whole) source.fail(position, message);
  source.fail(position, message + "; choose a scale that makes all weights whole", Setting::scale);
}

std::int64_t EdgeValues::read_label(const Source& source, std::size_t position, std::string_view text) {
  if (meaning_ == Meaning::none) {
    by_edge_.push_back(keep(text));
    return 1;
  }
  if (text.empty()) source.fail(position, "the colour is missing");
  const auto [colour, is_new] = colours_.try_emplace(colour_key(text), 0);
  if (!is_new) return colour->second;
  const auto [spelling, is_first] = spellings_.try_emplace(loose_key(colour->first), colour->first);
  if (!is_first) {
    source.warn(position, fmt::format("{} and {} are taken as different colours", in_quotes(text),
                                      in_quotes(spelling->second)));
  }
  return colour->second = keep(colour->first);
}

Counts EdgeValues::counts(const std::vector<std::pair<std::string, std::int64_t>>& by_name) const {
  if (meaning_ != Meaning::colour)
    throw InvalidInput("colours have names only if the graph was read with its values as colours");
  Counts counts;
  std::map<std::string, std::int64_t> absent;  // they get values past those of the file
  for (const auto& [name, count] : by_name) {
    const std::string key = colour_key(name);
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
  }
  return counts;
}

std::int64_t EdgeValues::keep(std::string_view text) {
  const auto offset = static_cast<std::int64_t>(texts_.size());
  texts_.append(text).push_back('\0');
  return offset;
}

std::int64_t EdgeValues::repeat(std::int64_t value) {
  if (meaning_ == Meaning::none) by_edge_.push_back(by_edge_.back());
  return value;
}

Label EdgeValues::label(std::size_t edge, std::int64_t value) const {
  // A caller may have added edges of its own.
  if (meaning_ == Meaning::none && edge >= by_edge_.size()) return Label::of(value);
  if (meaning_ == Meaning::none) value = by_edge_[edge];
  if (meaning_ == Meaning::weight || value < 0 || value >= std::ssize(texts_)) return Label::of(value);
  const std::string_view text = &texts_[static_cast<std::size_t>(value)];
  if (meaning_ == Meaning::long_weight) return {std::string(text), true};
  return {colour_key(text), read_whole(text).fault != Fault::not_a_number};
}

}  // namespace pinmatch::io
