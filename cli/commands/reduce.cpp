#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/question.hpp"
#include "cli/input/words.hpp"
#include "cli/output/instances.hpp"
#include "pinmatch/reductions.hpp"

namespace pinmatch::cli {
namespace {

void refuse_json(const Arguments& arguments) {
  if (arguments.json) throw Failure("a graph is written as DIMACS, so --json does not apply");
}

// A comment for each old vertex whose name is not its new number.
void write_names(Output& output, const GraphFile& file, const Multigraph& image) {
  const std::int64_t left = file.graph.left_vertices();
  for (std::int64_t vertex = 0; vertex < file.graph.vertices(); ++vertex) {
    const std::int64_t node = 1 + (vertex < left ? vertex : vertex - left + image.left_vertices());
    const std::string name = file.vertex_label(vertex).text;
    const char* side = !image.is_bipartite() ? "" : vertex < left ? "left " : "right ";
    if (name != std::to_string(node))
      output.line("c node {} is the {}vertex {}", node, side, printable(name));
  }
}

ExitStatus reduce_graph(const Arguments& arguments, Output& output,
                        EwpmInstance (*reduce)(const Multigraph&, Weight)) {
  refuse_json(arguments);
  const Question question(arguments);
  if (!question.file().long_target.empty())
    throw Failure("the target overflows 64 bits, which only match can take");
  if (!question.target())
    throw Failure("no target given; use --target W, or a DIMACS comment \"c target W\"");
  const EwpmInstance image = reduce(question.file().graph, Weight(*question.target()));
  write_names(output, question.file(), image.graph);
  write_dimacs(output, image.graph, std::to_string(image.target.value),
               [&](std::int64_t weight) { output.write(weight); });
  return answered;
}

}  // namespace

ExitStatus run_rn3dm_to_covering(const Arguments& arguments, Output& output) {
  write_instance(output, rn3dm_to_covering(load_numbers(arguments)), arguments.json);
  return answered;
}

ExitStatus run_covering_to_variable(const Arguments& arguments, Output& output) {
  write_instance(output, covering_to_variable(load_agents(arguments).covering), true);
  return answered;
}

ExitStatus run_covering_to_ewpm(const Arguments& arguments, Output& output) {
  refuse_json(arguments);
  const LongEwpmInstance image = covering_to_ewpm(load_agents(arguments).covering);
  write_dimacs(output, image.graph, image.target, [&](std::int64_t exponent) {
    output.write(image.weights[static_cast<std::size_t>(exponent)]);
  });
  return answered;
}

ExitStatus run_ewpm_to_simple(const Arguments& arguments, Output& output) {
  return reduce_graph(arguments, output, ewpm_to_simple);
}

ExitStatus run_ewpm_to_em(const Arguments& arguments, Output& output) {
  return reduce_graph(arguments, output, ewpm_to_em);
}

ExitStatus run_normal_form(const Arguments& arguments, Output& output) {
  const Claim claim = load_claim(arguments);
  if (!claim.schedule) throw Failure("the result has no schedule to put into normal form");
  const Schedule normal = normal_form(load_agents(arguments).covering, *claim.schedule);
  if (arguments.json) {
    JsonLine json(output);
    json.list("schedule", normal);
    json.finish();
  } else {
    output.line("{}", fmt::join(normal, ","));
  }
  return answered;
}

}  // namespace pinmatch::cli
