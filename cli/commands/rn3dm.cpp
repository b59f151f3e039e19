#include "cli/commands/commands.hpp"
#include "cli/output/covering_text.hpp"
#include "cli/output/report.hpp"
#include "cli/program.hpp"
#include "cli/supervisor.hpp"

namespace pinmatch::cli {
namespace {

void write_triples(Output& output, const Triples& triples) {
  const std::size_t shown = rows_shown(triples.size());
  std::vector<std::vector<std::string>> rows{{"number", "b", "c", "sum"}};
  for (std::size_t i = 0; i < shown; ++i) {
    const auto [a, b, c] = triples[i];
    // The sum may be just past 63 bits.
    rows.push_back({std::to_string(a), std::to_string(b), std::to_string(c),
                    std::to_string(static_cast<std::uint64_t>(a) + static_cast<std::uint64_t>(b + c))});
  }
  output.write("\n");
  output.table(">>>>", rows);
  if (shown < triples.size())
    output.line("  ... and {} more triples; --json gives them all.", triples.size() - shown);
}

}  // namespace

ExitStatus run_rn3dm(const Arguments& arguments, Output& output) {
  const Rn3dm rn3dm = load_numbers(arguments);
  const Rn3dmResult result = solve(rn3dm, Supervisor(enlist(arguments), arguments.quiet).options());
  if (arguments.json) {
    JsonLine json(output);
    write_verdict(json, result);
    if (!result.triples.empty()) {
      json.list("triples", result.triples, [](const auto& triple) {
        return fmt::format("[{},{},{}]", triple[0], triple[1], triple[2]);
      });
    }
    if (result.certificate) write_certificate(json, *result.certificate);
    return finish_result(json, result, arguments);
  }
  const std::string goal = fmt::format("be joined with two permutations of 1..{} into triples of equal sum.",
                                       rn3dm.numbers().size());
  write_verdict(
      output, result,
      {"the numbers can " + goal, "the numbers cannot " + goal,
       fmt::format("They reduce to agents for which the {} method finds a schedule.{}", result.method,
                   result.triples.empty() ? "" : " The triples below have been verified.")});
  if (!result.triples.empty()) write_triples(output, result.triples);
  return finish_result(output, result, arguments);
}

}  // namespace pinmatch::cli
