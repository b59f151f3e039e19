#include "cli/output/instances.hpp"

#include "cli/output/json_line.hpp"

namespace pinmatch::cli {

void write_list(Output& output, const Covering& covering) {
  std::string_view separator;
  for (const auto [frequency, count] : covering.runs()) {
    output.write(std::exchange(separator, " "));
    output.write(frequency);
    if (count == 1) continue;
    output.write("x");
    output.write(count);
  }
  output.write("\n");
}

void write_json_instance(Output& output, const Covering& covering) {
  JsonLine json(output);
  const auto write_each = [&](const char* key, const std::vector<Covering::Group>& runs) {
    std::string_view separator = "[";
    json.raw(key, "");
    for (const auto [frequency, count] : runs) {
      for (std::int64_t copy = 0; copy < count; ++copy) {
        output.write(std::exchange(separator, ","));
        output.write(frequency);
      }
    }
    output.write("]");
  };
  write_each("frequencies", covering.runs());
  json.raw("visits", visits_json(covering));
  if (covering.switch_after() != 0) {
    json.raw("switch_after", std::to_string(covering.switch_after()));
    write_each("later_frequencies", covering.later_runs());
  }
  json.finish();
}

std::string visits_json(const Covering& covering) {
  return covering.visits() == Covering::forever ? R"("inf")" : std::to_string(covering.visits());
}

void write_dimacs(Output& output, const Multigraph& graph, const std::string& target,
                  const std::function<void(std::int64_t)>& write_weight) {
  output.line("c target {}", target);
  output.line("p {} {} {}", graph.is_bipartite() ? "asn" : "edge", graph.vertices(), graph.edges().size());
  for (std::int64_t node = 1; node <= graph.left_vertices(); ++node) output.line("n {}", node);
  for (const auto [u, v, value] : graph.edges()) {
    output.write(graph.is_bipartite() ? "a " : "e ");
    output.write(std::int64_t{u} + 1);
    output.write(" ");
    output.write(graph.left_vertices() + v + 1);
    output.write(" ");
    write_weight(value);
    output.write("\n");
  }
}

}  // namespace pinmatch::cli
