#include "questions.hpp"

#include <algorithm>
#include <cmath>

#include "io/base/questions.hpp"

namespace pinmatch::python {
namespace {

using Bounded = std::pair<std::optional<std::int64_t>, std::optional<std::int64_t>>;
// The objective, the size, the number of edges for an exact size, and the weight if one is asked for.
using Asked = std::tuple<int, int, std::int64_t, std::optional<Bounded>>;
using Quotas = std::vector<std::tuple<std::string, std::int64_t, Bounded>>;  // name, code and range

// _matching.py counts on this order.
static_assert(static_cast<int>(Goal::Objective::minimize) == 1 &&
              static_cast<int>(Goal::Objective::maximize) == 2 &&
              static_cast<int>(Goal::Size::largest) == 1 && static_cast<int>(Goal::Size::any) == 2 &&
              static_cast<int>(Goal::Size::exact) == 3);

Goal goal_of(const Asked& asked) {
  const auto& [objective, size, edges, weight] = asked;
  return {static_cast<Goal::Objective>(objective), static_cast<Goal::Size>(size), edges,
          weight ? Range{weight->first, weight->second} : Range{}};
}

// Returns the warnings about colours that the file lacks. A graph from arrays has its colours' codes already.
nb::tuple pose(const Graph& graph, const Asked& asked, const Quotas& quotas) {
  Goal goal = goal_of(asked);
  std::vector<std::pair<std::string, Range>> by_name;
  for (const auto& [name, code, range] : quotas) {
    by_name.emplace_back(name, goal.counts[code] = {range.first, range.second});
    goal.names[code] = '"' + name + '"';
  }
  const bool is_exact = io::is_exact_question(goal, goal.counts);
  const GraphFile& file = *graph.file;
  nb::list warnings;
  if (graph.is_from_file && !quotas.empty())
    file.set_counts(goal, by_name,
                    [&](const Diagnostic& warning) { warnings.append(text_of(warning.message)); });
  if (file.target) goal.weight = {file.target->value, file.target->value};
  if (file.digits && !is_exact)
    throw InvalidInput("the file's target overflows 64 bits, which is allowed only for a perfect matching");
  for (const auto& [colour, count] : file.digits.value_or(Counts{}).by_colour)
    goal.counts[colour] = {count, count};
  return nb::make_tuple(Question{graph, std::move(goal), is_exact}, warnings);
}

template <class Number>
std::optional<Question> pose_about_cells(std::size_t rows, std::size_t columns, std::span<const Number> cells,
                                         const Asked& asked) {
  const Goal goal = goal_of(asked);
  const bool has_weights = std::get<std::optional<Bounded>>(asked).has_value();
  EdgeArrays arrays{static_cast<std::int64_t>(rows), static_cast<std::int64_t>(columns)};
  if constexpr (std::is_same_v<Number, double>) {
    if (has_weights || !std::ranges::all_of(cells, [](double cell) { return std::isfinite(cell); }))
      return std::nullopt;
    arrays.real_costs = cells;
  } else {
    if (has_weights) arrays.weights = cells;
    if (!has_weights || goal.objective != Goal::Objective::none) arrays.whole_costs = cells;
  }
  return Question{build_graph(arrays), goal, io::is_exact_question(goal, goal.counts)};
}

template <class Number>
std::optional<Question> pose_about_lists(const nb::list& rows, const Asked& asked) {
  const PyTypeObject* const type = std::is_same_v<Number, double> ? &PyFloat_Type : &PyLong_Type;
  std::vector<Number> cells;
  for (const nb::handle row : rows) {
    if (!PyList_CheckExact(row.ptr()) || nb::len(row) != nb::len(*rows.begin())) return std::nullopt;
    for (const nb::handle cell : nb::borrow<nb::list>(row)) {
      if (Py_TYPE(cell.ptr()) != type || !nb::try_cast(cell, cells.emplace_back())) return std::nullopt;
    }
  }
  if (cells.empty()) return std::nullopt;
  return pose_about_cells<Number>(rows.size(), cells.size() / rows.size(), cells, asked);
}

template <class Number>
std::optional<Question> pose_about_buffer(const Py_buffer& view, const Asked& asked) {
  const auto rows = static_cast<std::size_t>(view.shape[0]);
  const auto columns = static_cast<std::size_t>(view.shape[1]);
  return pose_about_cells(rows, columns, std::span(static_cast<const Number*>(view.buf), rows * columns),
                          asked);
}

// The commonest tables need none of the package's conversions, which take longer than a small question. They
// are lists of lists or arrays, with integers of 64 bits alone or with finite floats alone. Others give
// nothing.
std::optional<Question> pose_about_table(nb::handle table, const Asked& asked) {
  if (PyList_CheckExact(table.ptr())) {
    std::optional<Question> question = pose_about_lists<std::int64_t>(nb::borrow<nb::list>(table), asked);
    return question ? question : pose_about_lists<double>(nb::borrow<nb::list>(table), asked);
  }
  Py_buffer view{};
  if (PyObject_GetBuffer(table.ptr(), &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) != 0) {
    PyErr_Clear();
    return std::nullopt;
  }
  const std::unique_ptr<Py_buffer, void (*)(Py_buffer*)> held(&view, PyBuffer_Release);
  // NumPy marks the format of an array that is not aligned, or whose bytes are swapped.
  const std::string_view format = view.ndim == 2 && view.len > 0 ? view.format : "";
  if (format == "d") return pose_about_buffer<double>(view, asked);
  return format == "l" ? pose_about_buffer<std::int64_t>(view, asked) : std::nullopt;
}

}  // namespace

void define_questions(nb::module_& module) {
  nb::class_<Question>(module, "Question").def_prop_ro("edges", [](const Question& question) {
    return question.graph.file->graph.edges().size();
  });
  module.def("pose", pose);
  module.def("pose_about_table", pose_about_table);
}

}  // namespace pinmatch::python
