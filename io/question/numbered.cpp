#include "io/question/numbered.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "io/question/vocabulary.hpp"

namespace pinmatch::io {
namespace {

using Line = std::vector<double>;

bool is_whole(double number) { return number >= 0 && std::isfinite(number) && number == std::floor(number); }

bool has_steps_of(const Line& line, double step) {
  return std::ranges::adjacent_find(line, [&](double one, double next) { return next - one != step; }) ==
         line.end();
}

// Tables that people make up, and tables of ranks, often begin with 1, 2, 3. Their other lines show it.
bool is_patterned(const NumberLines& lines) {
  const auto are_ranks = [](const NumberLines& all) {
    return all.size() > 1 && std::ranges::all_of(all, [&](const Line& line) {
             return std::ranges::is_permutation(line, all[0]);
           });
  };
  const auto has_even_steps = [](const Line& line) {
    return line.size() > 2 && has_steps_of(line, line[1] - line[0]);
  };
  const NumberLines across = transposed(lines);
  return are_ranks(lines) || are_ranks(across) || across == lines ||
         2 * std::count_if(lines.begin() + 1, lines.end(), has_even_steps) > std::ssize(lines) - 1;
}

// Whether its numbers are all of another size than the others, as years and room numbers are.
bool is_far(const NumberLines& lines) {
  double most = 0;
  double least = HUGE_VAL;
  for (const Line& line : std::span(lines).subspan(1)) {
    for (const double number : line) {
      most = std::isfinite(number) ? std::max(most, std::abs(number)) : most;
      least = std::fmin(least, std::abs(number));
    }
  }
  const auto [lowest, highest] = std::ranges::minmax(lines.front());
  return (lowest >= 100 && lowest > 3 * most) || (least >= 100 && least > 3 * highest);
}

// As rows do that are numbered from 1, if one has lost its number.
bool counts_but_for_a_gap(const Line& line) {
  std::size_t in_place = 0;
  for (std::size_t place = 0; place < line.size(); ++place)
    in_place += line[place] == static_cast<double>(place + 1) ? 1U : 0U;
  return in_place >= 3 && in_place + 1 == line.size() &&
         std::ranges::any_of(line, [](double number) { return std::isnan(number); });
}

// Whether few of the other numbers are whole and as small as its own.
bool stands_apart(const NumberLines& lines) {
  const double highest = std::ranges::max(lines.front());
  std::size_t near = 0;
  for (const Line& line : std::span(lines).subspan(1)) {
    for (const double number : line) near += is_whole(number) && number <= highest + 3 ? 1U : 0U;
  }
  return 5 * near < (lines.size() - 1) * lines.front().size();
}

// Of a line that counts up by 1, in a table without a header or names.
LineReading reading_of_bare(const FirstLine& first) {
  const std::size_t size = first.lines.front().size();
  if (first.lines.front().front() > 1) return size > 4 ? LineReading::either : LineReading::costs;
  if (first.surplus == 1) return LineReading::names;
  if (stands_apart(first.lines)) return size > 2 ? LineReading::names : LineReading::either;
  if (size == 2 || (size == 3 && first.surplus == 0)) return LineReading::costs;
  return size > (first.is_row ? 4 : 3) && first.surplus != 0 ? LineReading::names : LineReading::either;
}

LineReading reading_of_counting(const FirstLine& first) {
  const Line& line = first.lines.front();
  if (is_patterned(first.lines))
    return first.surplus == 0 || first.corner == Corner::absent ? LineReading::costs
           : first.surplus == 1 && first.is_row                 ? LineReading::names
                                                                : LineReading::either;
  if (first.corner == Corner::absent) return reading_of_bare(first);
  const bool has_usual_start = line.front() <= 1 || line.front() >= 100;
  if (first.surplus == 1 || line.size() > 3 || line.front() >= 100 || (line.size() == 3 && has_usual_start))
    return LineReading::names;
  if (first.surplus == 0 || (line.size() == 2 && !has_usual_start)) return LineReading::costs;
  return has_usual_start && !first.is_row ? LineReading::names : LineReading::either;
}

// Of whole numbers that all differ, after a corner.
LineReading reading_of_distinct(const FirstLine& first) {
  const Line& line = first.lines.front();
  const bool ascends = std::ranges::is_sorted(line);
  const bool is_odd = first.corner == Corner::unlike || first.corner == Corner::thing || is_far(first.lines);
  if (is_odd)
    return first.surplus == 1 || (first.corner == Corner::thing && ascends && first.surplus != 0)
               ? LineReading::names
               : LineReading::either;
  // By chance, one line in 720 ascends so far.
  const bool is_credible = first.surplus == 1 ? ascends || first.is_row || look_like_ids(line)
                                              : first.surplus != 0 && ascends && line.size() > 5;
  return is_credible && !is_patterned(first.lines) ? LineReading::either : LineReading::costs;
}

}  // namespace

Corner corner_of(std::string_view cell, const std::vector<std::string_view>& others) {
  const Heading kind = kind_of_heading(cell);
  const auto is_like = [&](std::string_view one) {
    return std::ranges::all_of(others, [&](std::string_view other) { return are_alike(one, other); });
  };
  if (cell.empty() || kind == Heading::names || kind == Heading::index) return Corner::names;
  if (kind == Heading::thing) return Corner::thing;
  if (!others.empty() && is_like(cell)) return Corner::alike;
  return others.size() > 1 && is_like(others.front()) ? Corner::unlike : Corner::unknown;
}

LineReading reading_of(const FirstLine& first) {
  if (first.corner == Corner::names || (first.corner == Corner::thing && first.is_row))
    return LineReading::names;
  const Line& line = first.lines.front();
  if (first.corner == Corner::alike || first.lines.size() < 2 || line.size() < 2) return LineReading::costs;
  if (first.corner != Corner::absent && counts_but_for_a_gap(line)) return LineReading::either;
  if (!std::ranges::all_of(line, is_whole)) {
    // Such as the hours 8.00, 9.30 and 11.00.
    const bool ascends = std::ranges::adjacent_find(line, std::not_fn(std::less())) == line.end();
    return ascends && first.is_row && first.surplus == 1 && first.corner != Corner::absent
               ? LineReading::either
               : LineReading::costs;
  }
  if (std::set(line.begin(), line.end()).size() < line.size()) return LineReading::costs;
  if (has_steps_of(line, 1))
    return first.corner == Corner::unlike || first.corner == Corner::thing ? LineReading::names
                                                                           : reading_of_counting(first);
  return first.corner == Corner::absent ? LineReading::costs : reading_of_distinct(first);
}

bool ends_with_sums(const NumberLines& lines) {
  if (lines.size() < 3 || lines.size() + lines.front().size() < 6 || is_patterned(lines)) return false;
  std::size_t sums = 0;
  for (std::size_t place = 0; place < lines.back().size(); ++place) {
    double sum = 0;
    std::size_t terms = 0;
    for (const Line& line : std::span(lines).first(lines.size() - 1)) {
      if (!std::isfinite(line[place]) || line[place] == 0) continue;
      sum += line[place];
      ++terms;
    }
    if (std::isnan(lines.back()[place])) continue;
    if (!(std::abs(lines.back()[place] - sum) <= 1e-9 * std::abs(sum))) return false;
    sums += terms > 1 ? 1 : 0;
  }
  return sums > 1;
}

bool look_like_ids(std::vector<double> numbers, double most_first) {
  if (numbers.empty() || !std::ranges::all_of(numbers, is_whole)) return false;
  std::ranges::sort(numbers);
  const auto distinct = static_cast<double>(std::unique(numbers.begin(), numbers.end()) - numbers.begin());
  const auto [lowest, highest] = std::ranges::minmax(numbers);
  return (lowest <= most_first || lowest >= 100) && highest - lowest < 1.5 * distinct;
}

NumberLines transposed(const NumberLines& lines) {
  NumberLines across(lines.empty() ? 0 : lines.front().size());
  for (const Line& line : lines) {
    for (std::size_t place = 0; place < line.size(); ++place) across[place].push_back(line[place]);
  }
  return across;
}

}  // namespace pinmatch::io
