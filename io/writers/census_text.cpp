#include "io/writers/census_text.hpp"

#include <fmt/core.h>

#include "io/writers/verdict_text.hpp"

namespace pinmatch::io {

void write_text(Page& page, const Census& census, const CensusResult& result) {
  const bool limits_distinct = census.max_distinct != 0 && census.max_distinct < census.agents;
  page.line("Of the multisets of {} that pass the prefix bound{}{}{}, with {} visits:",
            plural(census.agents, "agent"),
            census.tight ? fmt::format(" and sum to {}", census.agents * census.agents) : "",
            limits_distinct ? fmt::format(", with at most {} distinct", census.max_distinct) : "",
            census.shards > 1 ? ", in this shard" : "", census.visits);
  page.table("><", {{std::to_string(result.yes), "have a schedule"},
                    {std::to_string(result.no), "have none"},
                    {std::to_string(result.unknown), "are unknown"}});
  page.line("Those that fail the bound have none, and are not counted.");
  if (result.error_bound > 0)
    page.line("The counts are wrong with probability at most {}.", rounded_up(result.error_bound));
}

}  // namespace pinmatch::io
