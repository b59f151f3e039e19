#include "io/writers/rn3dm_text.hpp"

#include <fmt/core.h>

#include "io/writers/verdict_text.hpp"

namespace pinmatch::io {
namespace {

void write_triples(Page& page, const Triples& triples) {
  const std::size_t shown = rows_shown(triples.size());
  std::vector<std::vector<std::string>> rows{{"number", "b", "c", "sum"}};
  for (std::size_t i = 0; i < shown; ++i) {
    const auto [a, b, c] = triples[i];
    // The sum may be just past 63 bits.
    rows.push_back({std::to_string(a), std::to_string(b), std::to_string(c),
                    std::to_string(static_cast<std::uint64_t>(a) + static_cast<std::uint64_t>(b + c))});
  }
  page.write("\n");
  page.table(">>>>", rows);
  if (shown < triples.size())
    page.line("  ... and {} more triples; {} gives them all.", triples.size() - shown, page.unabridged());
}

}  // namespace

void write_text(Page& page, const Rn3dm& rn3dm, const Rn3dmResult& result) {
  const std::string goal = fmt::format("be joined with two permutations of 1..{} into triples of equal sum.",
                                       rn3dm.numbers().size());
  write_verdict(
      page, result,
      {"the numbers can " + goal, "the numbers cannot " + goal,
       fmt::format("They reduce to agents for which the {} method finds a schedule.{}", result.method,
                   result.triples.empty() ? "" : " The triples below have been verified.")});
  if (!result.triples.empty()) write_triples(page, result.triples);
}

}  // namespace pinmatch::io
