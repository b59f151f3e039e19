// What the readers make of a file, as one line of text.
#pragma once

#include <map>
#include <string>

#include "pinmatch/io.hpp"

namespace pinmatch::test {

using Values = ReadOptions::Values;
using Sides = ReadOptions::Sides;

struct Reading {
  Values values = Values::weights;
  Sides sides = Sides::by_format;
  std::int64_t scale = 1;
  std::string format{};
  std::map<std::string, std::string> columns{};
  bool round = false;
};

inline ReadOptions options_for(const Reading& reading, std::string* warnings) {
  ReadOptions options;
  options.values = reading.values;
  options.sides = reading.sides;
  options.scale = reading.scale;
  options.format = reading.format;
  options.columns = reading.columns;
  options.round = reading.round;
  if (warnings != nullptr)
    options.warn = [=](const Diagnostic& warning) { *warnings += to_string(warning) + '\n'; };
  return options;
}

// The sizes and then each edge as "u-v:value" in the file's names; or the complaint.
inline std::string graph_in(const std::string& bytes, const Reading& reading = {},
                            std::string* warnings = nullptr) {
  try {
    const GraphFile file = read_graph({bytes, "in"}, options_for(reading, warnings));
    const std::int64_t left = file.graph.left_vertices();
    std::string text = (file.graph.is_bipartite() ? std::to_string(left) + "x" : "") +
                       std::to_string(file.graph.vertices() - left);
    for (std::size_t index = 0; const Multigraph::Edge& edge : file.graph.edges()) {
      text += " " + file.vertex_name(edge.u) + "-" + file.vertex_name(left + edge.v) + ":" +
              file.value_name(index++);
    }
    return file.target ? text + " target " + std::to_string(file.target->value) : text;
  } catch (const ReadError& failure) {
    return failure.what();
  }
}

inline std::string warnings_on(const std::string& bytes, const Reading& reading = {}) {
  std::string warnings;
  graph_in(bytes, reading, &warnings);
  return warnings;
}

}  // namespace pinmatch::test
