// Schedules and certificates, as results show them.
#pragma once

#include "cli/input/agents.hpp"
#include "cli/output/json_line.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::cli {

// For people: the slots, then a table of the agents. Both are cut short if they are long.
void write_schedule(Output& output, const Agents& agents, const Schedule& prefix, const Schedule& schedule);

void write_certificate(JsonLine& json, const Certificate& certificate);
void write_certificate(Output& output, const Certificate& certificate);

}  // namespace pinmatch::cli
