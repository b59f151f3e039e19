#include "io/writers/loads.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/base/words.hpp"
#include "io/readers/labels.hpp"
#include "problems/capacities.hpp"

namespace pinmatch::io {
namespace {

using TextRows = std::vector<std::vector<std::string>>;

class Loads {
 public:
  struct Side {
    std::size_t index;  // 0 on the left, and in a general graph
    std::size_t first;
    std::size_t end;
    std::string heading;
  };

  Loads(const GraphFile& file, const Goal& goal, const GoalResult& result)
      : file_(&file), limits_(file.graph, goal), loads_(limits_.loads(result.matching, result.amounts)) {}

  // Those with a vertex that may have several pairs, the one with fewer vertices first; or else just one.
  std::vector<Side> sides() const {
    const auto left = static_cast<std::size_t>(file_->graph.left_vertices());
    const std::array<std::string, 2> headings = end_headings(*file_);
    if (!file_->graph.is_bipartite()) return {{0, 0, loads_.size(), "vertex"}};
    std::vector<Side> sides{{0, 0, left, printable(headings[0])},
                            {1, left, loads_.size(), printable(headings[1])}};
    if (2 * left > loads_.size()) std::swap(sides[0], sides[1]);
    if (!has_several(sides[0]) && has_several(sides[1])) std::swap(sides[0], sides[1]);
    if (!has_several(sides[1])) sides.pop_back();
    return sides;
  }

  std::int64_t load(std::size_t vertex) const { return static_cast<std::int64_t>(loads_[vertex]); }
  problems::Ends range(std::size_t vertex) const { return limits_.of_vertex(vertex); }
  std::string name(std::size_t vertex) const {
    return vertex_label(*file_, static_cast<std::int64_t>(vertex)).text;
  }

  // As it would be typed.
  std::string range_text(std::size_t vertex) const {
    const auto [least, most] = range(vertex);
    if (least == most) return std::to_string(least);
    return most == problems::Ends::unlimited ? fmt::format("{}..", least)
                                             : fmt::format("{}..{}", least, most);
  }

  std::vector<std::string> row(std::size_t vertex) const {
    return {printable(name(vertex)), std::to_string(load(vertex)), range_text(vertex)};
  }

 private:
  bool has_several(const Side& side) const {
    for (std::size_t vertex = side.first; vertex < side.end; ++vertex) {
      if (range(vertex).most > 1) return true;
    }
    return false;
  }

  const GraphFile* file_;
  problems::Limits limits_;
  std::vector<Integer> loads_;
};

void write_loads(Page& page, const Loads& loads, const Loads::Side& side, std::size_t most_rows) {
  const std::size_t count = side.end - side.first;
  const std::size_t shown = count <= most_rows ? count : rows_shown(count);
  TextRows rows{{side.heading, "load", "range"}};
  for (std::size_t vertex = side.first; vertex < side.first + shown; ++vertex)
    rows.push_back(loads.row(vertex));
  page.write("\n");
  page.table("<><", rows);
  if (shown < count) page.line("  ... and {} more.", count - shown);
}

// Each pair stands under its vertex on this side; in a general graph, under both.
void write_groups(Page& page, const GraphFile& file, const GoalResult& result, const Loads& loads,
                  const Loads::Side& side) {
  std::vector<std::vector<std::pair<std::size_t, std::size_t>>> groups(
      side.end - side.first);  // the place, and the other end
  for (std::size_t place = 0; place < result.matching.size(); ++place) {
    const Multigraph::Edge& edge = file.graph.edges()[result.matching[place]];
    if (side.index == 0) groups[static_cast<std::size_t>(edge.u)].emplace_back(place, 1);
    if (side.index == 1 || !file.graph.is_bipartite())
      groups[static_cast<std::size_t>(edge.v)].emplace_back(place, 0);
  }
  TextRows rows{{side.heading, "load", "range",
                 file.graph.is_bipartite() ? printable(end_headings(file)[1 - side.index]) : "with"}};
  std::string alignment = "<><<";
  for (const std::string_view part : part_names(file, !result.amounts.empty())) {
    rows.front().emplace_back(part);
    alignment += part == "colour" ? '<' : '>';
  }
  for (std::size_t vertex = side.first; vertex < side.end; ++vertex) {
    rows.push_back(loads.row(vertex));
    for (const auto& [place, other] : groups[vertex - side.first]) {
      if (rows.back().size() > 3) rows.emplace_back(3);
      const std::vector<Label> labels = pair_labels(file, result.matching, result.amounts, place);
      for (std::size_t cell = 1; cell < labels.size(); ++cell)
        rows.back().push_back(printable(labels[cell == 1 ? other : cell].text));
    }
    rows.back().resize(alignment.size());
  }
  page.write("\n");
  page.table(alignment, rows);
}

// The band is the range, and the bar in it the load. Without room for names, the vertices are sorted by load.
std::pair<double, double> draw_side(Canvas& canvas, double top, const Loads& loads, const Loads::Side& side) {
  constexpr std::size_t most_named = 64;
  constexpr std::size_t most_bars = 240;
  constexpr double width = 480;
  std::vector<std::size_t> order(side.end - side.first);
  std::iota(order.begin(), order.end(), side.first);
  const bool is_named = order.size() <= most_named;
  if (!is_named)
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t vertex) { return loads.load(vertex); });
  double left = margin;
  double longest = 1;
  for (const std::size_t vertex : order) {
    const auto [least, most] = loads.range(vertex);
    longest = std::max({longest, static_cast<double>(loads.load(vertex)),
                        most == problems::Ends::unlimited ? 1.1 * static_cast<double>(loads.load(vertex))
                                                          : static_cast<double>(most)});
    if (is_named) left = std::max(left, Canvas::end_of(margin + 8, shortened(loads.name(vertex))));
  }
  const std::size_t stride = (order.size() - 1) / most_bars + 1;
  canvas.text(
      margin, top += 24, Anchor::start, faint_colour,
      fmt::format("Each {}'s load is dark, and its range light.{}",
                  side.heading == "left" || side.heading == "right" ? side.heading + " vertex"
                                                                    : shortened(side.heading),
                  is_named
                      ? ""
                      : fmt::format(" The {} are sorted by load, from {} to {}{}.", order.size(),
                                    loads.load(order.front()), loads.load(order.back()),
                                    stride == 1 ? "" : fmt::format(", and one in {} is shown", stride))));
  top += 10;
  const double height = is_named ? 18 : 3;
  const auto x_of = [&](std::int64_t count) {
    return left + width * std::min(1.0, static_cast<double>(count) / longest);
  };
  for (std::size_t place = 0; place < order.size(); place += stride, top += height) {
    const std::size_t vertex = order[place];
    const auto [least, most] = loads.range(vertex);
    const double gap = is_named ? 1 : 0;
    canvas.box(left, top + gap, width, height - 2 * gap, row_colour);
    canvas.box(x_of(least) - 1, top + gap, x_of(most) - x_of(least) + 3, height - 2 * gap, light_colour);
    canvas.box(left, top + height / 3, x_of(loads.load(vertex)) - left, height / 3, strong_colour);
    if (!is_named) continue;
    canvas.text(left - 8, top + 13, Anchor::end, "black", shortened(loads.name(vertex)));
    canvas.text(left + width + 10, top + 13, Anchor::start, faint_colour,
                fmt::format("{} of {}", loads.load(vertex), loads.range_text(vertex)));
  }
  return {left + width, top};
}

}  // namespace

void write_grouped_pairs(Page& page, const GraphFile& file, const Goal& goal, const GoalResult& result,
                         std::size_t most_rows) {
  const Loads loads(file, goal, result);
  const std::vector<Loads::Side> sides = loads.sides();
  const bool is_whole =
      std::max(result.matching.size(), sides.front().end - sides.front().first) <= most_rows;
  is_whole ? write_groups(page, file, result, loads, sides.front())
           : write_loads(page, loads, sides.front(), most_rows);
  if (sides.size() > 1) write_loads(page, loads, sides.back(), most_rows);
  if (!is_whole)
    page.line("\nThe {} pairs are too many to list; {} gives them all.", result.matching.size(),
              page.unabridged());
}

std::pair<double, double> draw_loads(Canvas& canvas, double top, const GraphFile& file, const Goal& goal,
                                     const GoalResult& result) {
  const Loads loads(file, goal, result);
  double right = 0;
  for (const Loads::Side& side : loads.sides()) {
    if (side.first == side.end) continue;
    const auto [own_right, bottom] = draw_side(canvas, top, loads, side);
    std::tie(right, top) = std::pair(std::max(right, own_right), bottom);
  }
  return {right, top};
}

}  // namespace pinmatch::io
