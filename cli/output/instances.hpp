// Instances, in the forms that the readers take.
#pragma once

#include <functional>
#include <string>

#include "cli/output/output.hpp"
#include "pinmatch/covering.hpp"
#include "pinmatch/multigraph.hpp"

namespace pinmatch::cli {

// The frequencies alone, as F and FxC on one line.
void write_list(Output& output, const Covering& covering);

// One entry for each agent.
void write_json_instance(Output& output, const Covering& covering);

// A number, or "inf" in quotes.
std::string visits_json(const Covering& covering);

// Nodes are numbered from 1, the left side first. `write_weight` gets an edge's value.
void write_dimacs(Output& output, const Multigraph& graph, const std::string& target,
                  const std::function<void(std::int64_t)>& write_weight);

}  // namespace pinmatch::cli
