// Whether rows are edges or a cost table. A cost table names each row once and has a vertex in each column.
// In edges, two columns have vertices, which mostly repeat, and the headings of the others name quantities.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "io/question/layouts.hpp"

namespace pinmatch::io {
namespace {

enum class Shape { edges, costs, either };

Shape costs_if(bool holds) { return holds ? Shape::costs : Shape::edges; }

// A name, or a number from 0 up. A cost need not be either.
bool could_be_vertex(std::string_view cell) {
  const WholeNumber number = read_whole(cell);
  return number ? number.value >= 0 : is_long_number(cell) || is_text(cell);
}

class ShapeGuess {
 public:
  explicit ShapeGuess(const Survey& survey)
      : survey_(survey), places_(find_places(edge_roles(), {}, survey.headings, 0)) {}

  Shape shape() const {
    const bool has_empty_corner = survey_.header_rows > 0 && survey_.heading(0).empty();
    const bool has_one_name = survey_.words.size() == 1 && !survey_.has_repeats(survey_.words);
    if (has_empty_corner && has_one_name && survey_.words.front() == 0) return Shape::costs;
    if (heads_both_ends(survey_.headings, places_) &&
        !(has_one_name && survey_.colours && survey_.width > 5)) {
      // As in "worker,desk,room,hall".
      const bool is_among_costs =
          has_one_name && survey_.costs.size() > 1 && survey_.costs.front() < *places_.of_role[right_role];
      return is_among_costs && !places_.of_role[weight_role] && !places_.of_role[cost_role] ? Shape::either
                                                                                            : Shape::edges;
    }
    if (survey_.costs.empty()) return Shape::edges;
    if (survey_.has_words_for_costs)
      return costs_if(survey_.header_rows > 0 && survey_.costs.size() > 1 && has_words_of_a_kind());
    if (survey_.words.size() > 1) return with_several_names();
    if (names_a_quantity() && survey_.width <= 5) return Shape::edges;
    return survey_.words.empty() ? of_numbers() : with_one_name();
  }

 private:
  bool names_a_quantity() const {
    const auto is_telling = [&](EdgeRole role) {
      const std::optional<std::size_t> place = places_.of_role[role];
      return place > 0U &&
             (survey_.heading(*place).size() > 1 ||
              (role == weight_role && place == survey_.width - 1 && survey_.heading(*place - 1) != "v"));
    };
    const auto is_quantity = [&](std::size_t place) { return survey_.kind(place) == Heading::quantity; };
    return is_telling(right_role) || is_telling(weight_role) || is_telling(cost_role) ||
           (is_quantity(survey_.costs.back()) &&
            (survey_.words.size() > 1 || !is_quantity(survey_.costs.front())));
  }

  // As "Busy" and "Free" are in each column, or "5 km" and "1:30".
  bool has_words_of_a_kind() const {
    const auto is_measure = [](std::string_view cell) { return cell.empty() || is_digit(cell.front()); };
    if (std::ranges::all_of(survey_.costs,
                            [&](std::size_t place) { return survey_.all_in(place, is_measure); }))
      return true;
    if (survey_.words.empty()) return false;
    std::set<std::string_view> first;
    const Sample& sample = survey_.sample();
    for (std::size_t row = survey_.header_rows; row < sample.rows.size(); ++row)
      first.insert(sample.cell(row, survey_.costs[0]));
    for (std::size_t row = survey_.header_rows; row < sample.rows.size(); ++row) {
      if (first.contains(sample.cell(row, survey_.costs.back()))) return true;
    }
    return false;
  }

  // Whether each row has a vertex of its own in this column, as it has if each left vertex has one edge.
  bool has_own_ids(std::size_t place) const {
    const std::vector<double> numbers = survey_.numbers_in({place}).front();
    const auto [lowest, highest] = std::ranges::minmax(numbers);
    return look_like_ids(numbers) && !survey_.has_repeats({place}) &&
           (highest - lowest + 1 == static_cast<double>(numbers.size()) || !survey_.sample().is_complete);
  }

  Shape with_several_names() const {
    const PlaceList& words = survey_.words;
    const auto repeats = [&](std::size_t place) { return survey_.has_repeats({place}); };
    const bool has_name_parts = std::ranges::any_of(
        words, [&](std::size_t place) { return survey_.kind(place) == Heading::name_part; });
    if (survey_.has_repeats(words)) return Shape::edges;
    const bool has_empty_corner = survey_.header_rows > 0 && survey_.heading(words.front()).empty();
    if ((has_name_parts || has_empty_corner || heads_a_series()) && !names_a_quantity()) return Shape::costs;
    if (survey_.costs.size() < 2 || (names_a_quantity() && (survey_.width <= 5 || repeats(words.front()))))
      return Shape::edges;
    if (std::ranges::all_of(words, repeats)) return survey_.costs.size() > 2 ? Shape::either : Shape::edges;
    const bool is_remark =
        words.back() > survey_.costs.back() && !survey_.all_in(words.back(), [](std::string_view cell) {
          return is_text(cell) && cell.find(' ') == std::string_view::npos;
        });
    const bool has_names = std::ranges::any_of(
        words, [&](std::size_t place) { return is_one_of(survey_.heading(place), {"name"}); });
    const bool is_series = are_alike(survey_.heading(survey_.costs[0]), survey_.heading(survey_.costs[1]));
    return survey_.costs.size() > 2 || is_remark || has_names || is_series ? Shape::costs : Shape::either;
  }

  // As Mon and Tue are. R heads the columns of any table with V1 and V2, and letters may stand for ends.
  bool heads_a_series() const {
    const std::string_view first = survey_.heading(survey_.costs.front());
    return survey_.costs.size() > 1 && first.size() > 1 && !are_alike(first, "V1") &&
           !are_alike(first, "X1") && !are_alike(first, "col1") && !are_alike(first, "column1") &&
           are_alike(first, survey_.heading(survey_.costs.back()));
  }

  Shape with_one_name() const {
    const std::size_t names = survey_.words.front();
    const std::size_t second = names == 0 ? 1 : 0;
    if (names > survey_.costs.front() && names < survey_.costs.back() && survey_.width <= 4)
      return Shape::edges;
    if (survey_.has_repeats(survey_.words))
      return survey_.costs.size() > 2 && survey_.header_rows > 0 && !names_a_quantity() ? Shape::either
                                                                                        : Shape::edges;
    if (survey_.width > 3 || survey_.colours)
      return costs_if(!has_index_at(second) || survey_.costs.size() > 1);
    if (has_index_at(second) || survey_.numbered) return Shape::edges;
    if (names == 2 || survey_.doubt || survey_.header_rows > 1 || has_number_as_heading(second))
      return Shape::costs;
    if (!survey_.all_in(second, could_be_vertex))
      return costs_if(survey_.header_rows > 0 || has_few_vertices());
    if (survey_.width == 2) return costs_if(survey_.header_rows > 0 && survey_.rows == 1);
    const bool has_ids = has_own_ids(1) && !has_own_ids(2);
    if (!has_ids && survey_.header_rows > 0 && survey_.kind(1) == Heading::thing &&
        survey_.kind(2) != Heading::thing && survey_.rows > 3)
      return Shape::either;
    if (survey_.header_rows > 0) return costs_if(survey_.rows <= 3 || !has_ids || heads_a_series());
    return has_ids || survey_.rows == 1 ? Shape::edges : Shape::either;
  }

  // The second end's numbers may go on from the first's.
  bool has_ends_at(std::size_t first) const {
    const NumberLines ends = survey_.numbers_in({first, first + 1});
    return look_like_ids(ends[0]) && look_like_ids(ends[1], std::ranges::max(ends[0]) + 1);
  }

  bool has_number_as_heading(std::size_t place) const {
    return static_cast<bool>(read_whole(survey_.heading(place)));
  }
  bool has_index_at(std::size_t place) const { return survey_.kind(place) == Heading::index; }

  // A long list of edges with a fault in one must not pass for a table.
  bool has_few_vertices() const {
    const Sample& sample = survey_.sample();
    std::size_t odd = 0;
    bool has_negative = false;
    for (std::size_t row = survey_.header_rows; row < sample.rows.size(); ++row) {
      const std::array ends{sample.cell(row, 0), sample.cell(row, 1)};
      odd += std::ranges::all_of(ends, could_be_vertex) ? 0U : 1U;
      has_negative = has_negative || std::ranges::any_of(ends, [](std::string_view cell) {
                       return read_whole(cell).value < 0;
                     });
    }
    const bool is_square = survey_.rows + survey_.words.size() == survey_.width;
    return odd > 0 && (is_square || (!has_negative &&
                                     (survey_.rows <= 2 * survey_.width || 3 * odd > sample.rows.size())));
  }

  // Vertices that numpy writes as 7.0 are numbered with few gaps.
  bool has_reals() const {
    const NumberLines ends = survey_.numbers_in({0, 1});
    const double highest = std::max(std::ranges::max(ends[0]), std::ranges::max(ends[1]));
    const auto is_real = [](std::string_view cell) {
      return cell.find_first_of(".eE") != std::string_view::npos;
    };
    return survey_.rows <= 2 * survey_.width && highest > 2 * static_cast<double>(survey_.rows) &&
           survey_.all_in(0, is_real) && survey_.all_in(1, is_real);
  }

  Shape of_narrow_numbers() const {
    if (has_index_at(1) || (places_.of_role[left_role] && survey_.has_repeats({0}))) return Shape::edges;
    if (has_few_vertices() || (survey_.header_rows == 0 && has_reals())) return Shape::costs;
    if (survey_.header_rows == 0 || survey_.sample().rows.size() == 1) return Shape::edges;
    if (has_number_as_heading(1)) return Shape::costs;
    if (survey_.doubt && survey_.kind(0) == Heading::thing && !has_ends_at(0)) return Shape::costs;
    if (survey_.rows == survey_.width || (survey_.rows + 1 == survey_.width && !survey_.has_repeats({0})))
      return Shape::costs;
    if (heads_a_series() && (survey_.width == 3 || !has_ends_at(0))) return Shape::costs;
    if (survey_.width == 2 || survey_.rows == 1) return Shape::edges;
    if (survey_.numbered && !survey_.has_repeats({0}))
      return costs_if(!has_own_ids(1) || has_own_ids(2) || heads_an_index(survey_.heading(0)));
    constexpr std::size_t long_list = 50;
    return has_ends_at(0) || survey_.rows >= long_list ? Shape::edges : Shape::either;
  }

  Shape of_numbers() const {
    if (survey_.width == 1) return Shape::costs;
    if (survey_.width <= 3) return of_narrow_numbers();
    if (survey_.numbered > 0U) return Shape::costs;
    const std::size_t first = survey_.numbered && !survey_.has_repeats({0}) ? 1 : 0;
    const auto could_be_end = [&](std::size_t place) {
      return survey_.all_in(place, could_be_vertex) && survey_.has_repeats({place});
    };
    if (survey_.numbered && first == 0) return Shape::edges;
    if (survey_.rows == survey_.costs.size() || !could_be_end(first) || !could_be_end(first + 1))
      return Shape::costs;
    if (first == 1 && survey_.width == 4 && has_ends_at(1) && !survey_.has_repeats({1, 2}) &&
        heads_an_index(survey_.heading(0)) && !heads_a_series())
      return survey_.rows > 2 * survey_.width ? Shape::edges : Shape::either;
    return first == 0 && survey_.rows > 2 * survey_.width && !heads_a_series() ? Shape::either : Shape::costs;
  }

  const Survey& survey_;
  Places places_;
};

}  // namespace

bool is_cost_table(const Source& source, const Survey& survey) {
  const Sample& sample = survey.sample();
  if (survey.width == 1 && (survey.has_words_for_costs || survey.costs.empty()))
    source.fail(sample.start,
                "this is not a graph in a known format; expected a table of edges or of costs, a list of "
                "edges, Matrix Market or DIMACS");
  if (sample.rows.size() == 1 && survey.width > 3 && std::ranges::all_of(sample.rows.front(), is_word))
    source.fail(sample.start, "there are no rows under the header; is the file cut short?");
  const bool is_list =
      sample.header_in_comment().has_value() && survey.header_rows == 0 &&
      find_places(edge_roles(), {}, *sample.header_in_comment(), 0).suffice(edge_roles(), {});
  const Shape shape = is_list ? Shape::edges : ShapeGuess(survey).shape();
  if (shape != Shape::either) return shape == Shape::costs;
  source.fail(sample.start,
              fmt::format("these {} columns{} could be a cost table{}, or edges with values", survey.width,
                          survey.header_rows == 0 ? " without a header" : "",
                          survey.words.size() > 1            ? " with several columns of names"
                          : survey.words.empty()             ? ""
                          : survey.has_repeats(survey.words) ? " in which rows share their names"
                                                             : " with names"),
              Setting::shape);
}

}  // namespace pinmatch::io
