#include "io/writers/matching_svg.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <utility>

#include "io/base/words.hpp"
#include "io/readers/labels.hpp"
#include "io/writers/canvas.hpp"
#include "io/writers/loads.hpp"
#include "io/writers/spectrum_text.hpp"
#include "io/writers/verdict_text.hpp"
#include "problems/capacities.hpp"

namespace pinmatch::io {
namespace {

constexpr std::int64_t most_named_lines =
    64;  // rows or columns; a larger table is drawn without its names and cells
constexpr double plot_size = 720;
constexpr double row_height = 20;

// Of Okabe and Ito, dark enough for white text. They repeat after so many colours.
constexpr std::array<const char*, 6> palette{strong_colour, "#b34700", "#00795a",
                                             "#a3527f",     "#8a6100", "#333333"};

class TableDrawing {
 public:
  TableDrawing(const GraphFile& file, const Goal& goal, const GoalResult& result)
      : file_(&file),
        goal_(&goal),
        result_(&result),
        matching_(&result.matching),
        canvas_(title()),
        rows_(file.graph.is_bipartite() ? file.graph.left_vertices() : file.graph.vertices()),
        columns_(file.graph.vertices() - file.graph.left_vertices()) {}

  std::string draw() && {
    draw_legend();
    std::max(rows_, columns_) <= most_named_lines ? draw_cells() : draw_dots();
    if (!problems::has_ranges(goal_->capacities)) return canvas_.finish(x_of(columns_), y_of(rows_));
    const auto [right, bottom] = draw_loads(canvas_, y_of(rows_) + 8, *file_, *goal_, *result_);
    return canvas_.finish(std::max(right, x_of(columns_)), bottom);
  }

 private:
  std::string title() const {
    std::string title = "A matching of " + plural(pairs_in(*result_), "pair");
    if (part_names(*file_).front() != "cost") return title;
    return title + ", at a cost of " +
           cost_text(file_->graph,
                     problems::total_cost({file_->graph, *goal_}, *matching_, result_->amounts));
  }

  double x_of(std::int64_t column) const { return left_ + cell_width_ * static_cast<double>(column); }
  double y_of(std::int64_t row) const { return top_ + cell_height_ * static_cast<double>(row); }

  const char* colour_of(std::size_t index) const {
    const auto place = places_.find(file_->graph.colour(index));
    return palette.at(place == places_.end() ? 0 : place->second % palette.size());
  }

  void draw_legend() {
    if (part_names(*file_).back() != "colour") return;
    for (const std::size_t index : *matching_) {
      const auto [place, is_new] = places_.emplace(file_->graph.colour(index), places_.size());
      if (!is_new || places_.size() > palette.size()) continue;
      canvas_.box(margin, top_, 12, 12, colour_of(index));
      canvas_.text(margin + 18, top_ + 10, Anchor::start, faint_colour,
                   shortened(edge_labels(*file_, index).back().text));
      top_ += 18;
    }
    if (places_.size() > palette.size())
      canvas_.text(margin, (top_ += 18) - 8, Anchor::start, faint_colour, "The other colours repeat these.");
  }

  // Calls `draw` with the row and the column of an edge, and in a general graph with its mirror image too.
  template <class Draw>
  void at_edge(std::size_t index, Draw draw) const {
    const Multigraph::Edge& edge = file_->graph.edges()[index];
    draw(edge.u, edge.v);
    if (!file_->graph.is_bipartite()) draw(edge.v, edge.u);
  }

  void draw_names() {
    const std::int64_t first_column = file_->graph.left_vertices();
    const auto name_of = [&](std::int64_t vertex) { return shortened(vertex_label(*file_, vertex).text); };
    double height = 0;
    for (std::int64_t row = 0; row < rows_; ++row)
      left_ = std::max(left_, Canvas::end_of(margin + 8, name_of(row)));
    for (std::int64_t column = 0; column < columns_; ++column)
      height = std::max(height, Canvas::end_of(0, name_of(first_column + column)));
    const bool are_upright = height < cell_width_;
    top_ += (are_upright ? 12 : height) + 12;
    for (std::int64_t row = 0; row < rows_; ++row)
      canvas_.text(left_ - 8, y_of(row) + 14, Anchor::end, "black", name_of(row));
    for (std::int64_t column = 0; column < columns_; ++column) {
      const double x = x_of(column) + cell_width_ / 2;
      if (are_upright) {
        canvas_.text(x, top_ - 6, Anchor::middle, "black", name_of(first_column + column));
      } else {
        canvas_.body().line(R"svg(<text transform="translate({:.2f} {:.2f}) rotate(-90)">{}</text>)svg",
                            x + 4, top_ - 6, xml_text(name_of(first_column + column)));
      }
    }
  }

  // Of parallel edges, a cell shows the matched one or else the first.
  void draw_cells() {
    constexpr std::size_t most_letters = 9;
    struct Cell {
      std::string text;
      const char* colour = nullptr;  // if it is matched
    };
    std::map<std::pair<std::int64_t, std::int64_t>, Cell> cells;
    const auto add = [&](std::size_t index, const char* colour, const std::string& times) {
      at_edge(index, [&](std::int64_t row, std::int64_t column) {
        if (cells.contains({row, column})) return;
        const Label label = edge_labels(*file_, index)[2];
        const bool is_long = label.is_number && label.text.size() > most_letters;
        const Cell& cell = cells[{row, column}] = {
            times + (is_long ? fmt::format("{:.4g}", std::strtod(label.text.c_str(), nullptr))
                             : shortened(label.text)),
            colour};
        cell_width_ = std::max(cell_width_, Canvas::end_of(8, cell.text));
      });
    };
    for (std::size_t place = 0; place < matching_->size(); ++place)
      add((*matching_)[place], colour_of((*matching_)[place]),
          result_->amounts.empty() ? "" : fmt::format("{} at ", result_->amounts[place]));
    for (std::size_t index = 0; index < file_->graph.edges().size(); ++index) add(index, nullptr, "");
    draw_names();
    for (const auto& [place, cell] : cells) {
      const double x = x_of(place.second);
      const double y = y_of(place.first);
      canvas_.box(x + 1, y + 1, cell_width_ - 2, cell_height_ - 2,
                  cell.colour != nullptr ? cell.colour : row_colour);
      canvas_.text(x + cell_width_ / 2, y + 14, Anchor::middle,
                   cell.colour != nullptr ? "white" : faint_colour, cell.text);
    }
  }

  void draw_dots() {
    constexpr std::size_t most_dots = 20'000;
    const std::size_t stride = matching_->size() / most_dots + 1;
    canvas_.text(margin, top_ + 10, Anchor::start, faint_colour,
                 fmt::format("{} rows and {} columns, in the file's order. Each dot is a pair{}.", rows_,
                             columns_, stride == 1 ? "" : fmt::format(", and one in {} is shown", stride)));
    top_ += 22;
    cell_width_ = cell_height_ = plot_size / static_cast<double>(std::max(rows_, columns_));
    canvas_.box(left_, top_, x_of(columns_) - left_, y_of(rows_) - top_, row_colour);
    const double size = std::max(2.0, cell_width_);
    for (std::size_t place = 0; place < matching_->size(); place += stride) {
      at_edge((*matching_)[place], [&](std::int64_t row, std::int64_t column) {
        canvas_.box(x_of(column), y_of(row), size, size, colour_of((*matching_)[place]));
      });
    }
  }

  const GraphFile* file_;
  const Goal* goal_;
  const GoalResult* result_;
  const Matching* matching_;
  Canvas canvas_;
  std::int64_t rows_;
  std::int64_t columns_;
  std::map<std::int64_t, std::size_t> places_;  // in the palette, by colour
  double left_ = margin;
  double top_ = 44;
  double cell_width_ = row_height;
  double cell_height_ = row_height;
};

}  // namespace

std::string draw_matching(const GraphFile& file, const Goal& goal, const GoalResult& result) {
  return TableDrawing(file, goal, result).draw();
}

std::string draw_spectrum(std::span<const std::int64_t> weights) {
  constexpr std::size_t most_bars = 360;
  constexpr double top = 68;
  constexpr double height = 96;
  Canvas canvas(weights.size() == 1 ? fmt::format("Every matching weighs {}", weights.front())
                                    : fmt::format("The matchings have {} weights, from {} to {}",
                                                  weights.size(), weights.front(), weights.back()));
  const Stretches stretches = stretches_of(weights, most_bars);
  const std::string steps = stretches.step > 1 ? fmt::format(", in steps of {}", stretches.step) : "";
  canvas.text(margin, 52, Anchor::start, faint_colour,
              stretches.are_single
                  ? "Each place is a weight" + steps + ", and is dark if it is attained."
                  : "Each bar is the share of the weights" + steps + " that are attained in its stretch.");
  canvas.box(margin, top, plot_size, height, row_colour);
  const double width = plot_size / static_cast<double>(stretches.shares.size());
  for (std::size_t bar = 0; bar < stretches.shares.size(); ++bar) {
    const double own = std::max(2.0, height * stretches.shares[bar]);
    if (stretches.shares[bar] > 0)
      canvas.box(margin + width * static_cast<double>(bar), top + height - own, width > 4 ? width - 1 : width,
                 own, strong_colour);
  }
  canvas.text(margin, top + height + 16, Anchor::start, "black", std::to_string(weights.front()));
  canvas.text(margin + plot_size, top + height + 16, Anchor::end, "black", std::to_string(weights.back()));
  return canvas.finish(margin + plot_size, top + height + 16);
}

}  // namespace pinmatch::io
