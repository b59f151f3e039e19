// A matching or a spectrum for people.
#pragma once

#include <cstdint>
#include <string>

#include "io/writers/page.hpp"
#include "pinmatch/io.hpp"

namespace pinmatch::io {

// What was asked, which a result does not say.
struct MatchQuestion {
  bool by_counts = false;
  std::string target;  // in decimal; empty if there is none
  std::int64_t scale = 1;
  bool wants_witness = true;
};

void write_text(Page& page, const GraphFile& file, const MatchQuestion& question, const MatchResult& result);

// The planner's table: the pairs, the totals against the goal, and who is left out.
void write_text(Page& page, const GraphFile& file, const Goal& goal, const MatchQuestion& question,
                const GoalResult& result);
void write_text(Page& page, std::int64_t scale, const SpectrumResult& result, bool has_capacities = false);

// Whether the result shows this, whatever else was asked. The user then most likely wants a largest matching.
bool lacks_any_perfect_matching(const Multigraph& graph, const MatchResult& result);

}  // namespace pinmatch::io
