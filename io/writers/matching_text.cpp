#include "io/writers/matching_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/base/words.hpp"
#include "io/readers/labels.hpp"
#include "io/writers/spectrum_text.hpp"
#include "io/writers/verdict_text.hpp"

namespace pinmatch::io {
namespace {

void write_edges(Page& page, const GraphFile& file, const Matching& matching, const char* value_heading) {
  const bool is_bipartite = file.graph.is_bipartite();
  std::vector<std::vector<std::string>> rows{
      {is_bipartite ? "left" : "u", is_bipartite ? "right" : "v", value_heading}};
  const std::size_t shown = rows_shown(matching.size());
  for (std::size_t i = 0; i < shown; ++i) {
    std::vector<std::string>& row = rows.emplace_back();
    for (const Label& label : edge_labels(file, matching[i])) row.push_back(printable(label.text));
  }
  page.write("\n");
  page.table("<<>", rows);
  if (shown < matching.size())
    page.line("  ... and {} more edges; {} gives them all.", matching.size() - shown, page.unabridged());
}

void write_certificate(Page& page, const GraphFile& file, const MatchCertificate& certificate) {
  constexpr std::size_t most_named = 12;
  const std::vector<std::int64_t>& barrier = certificate.steps.back().barrier;
  if (certificate.steps.back().kind == MatchCertificate::Kind::size) return;
  if (!barrier.empty()) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(barrier.size(), most_named); ++i)
      names.push_back(printable(vertex_label(file, barrier[i]).text));
    page.line("Too many others depend on: {}{}.", fmt::join(names, ", "),
              barrier.size() > most_named ? fmt::format(" and {} more", barrier.size() - most_named) : "");
  }
  page.line("Certificate: {} gives it, to be checked without a solver.", page.unabridged());
}

std::string in_scale(std::int64_t scale) {
  return scale == 1 ? "" : fmt::format(" (after scaling by {})", scale);
}

}  // namespace

void write_text(Page& page, const GraphFile& file, const MatchQuestion& question, const MatchResult& result) {
  const bool has_target = !question.target.empty();
  const std::string goal = question.by_counts ? " with these colour counts"
                           : has_target
                               ? fmt::format(" of weight {}{}", question.target, in_scale(question.scale))
                               : "";
  write_verdict(page, result,
                {"there is a perfect matching" + goal + ".", "there is no perfect matching" + goal + ".",
                 question.wants_witness         ? "The matching below has been verified."
                 : result.method == "algebraic" ? "The algebraic method proved that one exists."
                                                : "One was found."});
  if (result.certificate) write_certificate(page, file, *result.certificate);
  if (!result.matching.empty())
    write_edges(page, file, result.matching, question.by_counts ? "colour" : has_target ? "weight" : "value");
}

void write_text(Page& page, std::int64_t scale, const SpectrumResult& result) {
  const std::vector<std::int64_t>& weights = result.weights;
  Wording wording{
      {}, "there is no perfect matching.", "Each weight listed is proved to be that of a perfect matching."};
  if (weights.size() == 1) {
    wording.yes = fmt::format("every perfect matching weighs {}{}.", weights.front(), in_scale(scale));
  } else if (!weights.empty()) {
    wording.yes = fmt::format("perfect matchings have {} weights, from {} to {}{}.", weights.size(),
                              weights.front(), weights.back(), in_scale(scale));
  }
  write_verdict(page, result, wording);
  if (!weights.empty()) write_spectrum(page, weights);
}

}  // namespace pinmatch::io
