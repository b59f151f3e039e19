#include "cli/flags/option_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <random>

#include "cli/terminal/failure.hpp"
#include "io/base/answers.hpp"
#include "io/base/choices.hpp"
#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "pinmatch/covering.hpp"

namespace pinmatch::cli {
namespace {

[[noreturn]] void refuse(const char* flag, const std::string& text, const std::string& wanted) {
  throw Failure(fmt::format("{} takes {}, not {}", flag, wanted, io::in_quotes(text)));
}

struct Quantity {
  double value = NAN;
  std::string unit;  // in lower case
};

Quantity read_quantity(std::string_view text) {
  Quantity quantity;
  const char* end = std::from_chars(text.data(), text.data() + text.size(), quantity.value).ptr;
  quantity.unit = io::lower_case(io::trimmed(text.substr(static_cast<std::size_t>(end - text.data()))));
  return quantity;
}

}  // namespace

std::int64_t parse_whole(const char* flag, const std::string& text, std::int64_t least, std::int64_t most) {
  const io::WholeNumber number = io::read_whole(text);
  if (!number || number.value < least || number.value > most) {
    refuse(flag, text, fmt::format("a whole number from {} to {}", least, most));
  }
  return number.value;
}

std::int64_t parse_visits(const std::string& text) {
  const std::optional<std::int64_t> visits = io::read_visits_word(text);
  if (!visits)
    refuse("--visits", text, fmt::format("a whole number from 1 to {}, or inf", Covering::max_visits));
  return *visits;
}

Method parse_method(const std::string& text) {
  if (const auto method = io::find_method(text)) return *method;
  refuse("--method", text, io::method_choices());
}

Family parse_family(const std::string& text) {
  if (const auto family = io::find_family(text)) return *family;
  refuse("--family", text, io::family_choices());
}

Answer parse_answer(const std::string& text) {
  if (const std::optional<Answer> answer = io::answer_named(text)) return *answer;
  refuse("--list", text, "yes, no or unknown");
}

Shard parse_shard(const std::string& text) {
  const std::size_t slash = std::min(text.find('/'), text.size());
  const io::WholeNumber index = io::read_whole(text.substr(0, slash));
  const io::WholeNumber count = io::read_whole(text.substr(std::min(slash + 1, text.size())));
  if (!index || !count || count.value < 1 || count.value > 1'000'000'000 || index.value < 0 ||
      index.value > count.value)
    refuse("--shard", text, "I/N with I from 1 to N, or from 0 to N - 1, and N at most a billion");
  return {static_cast<std::uint64_t>((index.value + count.value - 1) % count.value),
          static_cast<std::uint64_t>(count.value)};
}

std::uint64_t parse_seed(const std::string& text) {
  if (text == "random") {
    // 53 bits, so that the seed survives any JSON reader.
    std::random_device device;
    return std::uniform_int_distribution<std::uint64_t>(0, (std::uint64_t{1} << 53U) - 1)(device);
  }
  std::uint64_t seed = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seed);
  if (error != std::errc() || end != text.data() + text.size()) {
    refuse("--seed", text, "a whole number from 0 to 2^64 - 1, or \"random\"");
  }
  return seed;
}

double parse_error_bound(const std::string& text) {
  const auto [value, unit] = read_quantity(text);
  if (!(value >= 1e-300 && value < 1) || !unit.empty())
    refuse("--error", text, "a probability from 1e-300 to below 1");
  return value;
}

double parse_time_limit(const std::string& text) {
  const auto [value, unit] = read_quantity(text);
  if (!(value > 0) || !(unit.empty() || unit == "s"))
    refuse("--time-limit", text, "a positive number of seconds");
  return value;
}

std::uint64_t parse_memory_limit(const std::string& text) {
  const auto [value, unit] = read_quantity(text);
  double bytes = unit.empty() || unit == "b" ? value : NAN;
  double factor = 1;
  for (const std::string prefix : {"k", "m", "g", "t"}) {
    factor *= 1024;
    if (unit == prefix || unit == prefix + "b" || unit == prefix + "ib") bytes = value * factor;
  }
  if (!(bytes >= 1)) refuse("--memory-limit", text, "a size such as 500M or 2G");
  return static_cast<std::uint64_t>(std::min(bytes, 0x1p62));
}

}  // namespace pinmatch::cli
