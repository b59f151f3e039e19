// What `reduce` prints: instances, in the forms that the other commands read.
#pragma once

#include "pinmatch/io.hpp"
#include "pinmatch/reductions.hpp"

namespace pinmatch::cli {

// Varying frequencies are always JSON.
void print_instance(const Covering& covering, bool as_json);

// Both as DIMACS.
void print_instance(const LongEwpmInstance& image);
void print_instance(const GraphFile& original, const EwpmInstance& image);

void print_schedule(const Schedule& schedule, bool as_json);

}  // namespace pinmatch::cli
