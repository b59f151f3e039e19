#include "reductions/rn3dm_to_covering.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "pinmatch/reductions.hpp"
#include "problems/claims.hpp"
#include "problems/wide.hpp"
#include "reductions/preconditions.hpp"

namespace pinmatch {

using problems::to_text;
using problems::Wide;
using std::to_string;

namespace {

Wide total_of(const Rn3dm& rn3dm) {
  return std::accumulate(rn3dm.numbers().begin(), rn3dm.numbers().end(), Wide{0});
}

// The sum of every triple.
Wide common_sum(const Rn3dm& rn3dm) {
  const std::int64_t n = std::ssize(rn3dm.numbers());
  return total_of(rn3dm) / n + n + 1;
}

// The paper's d. It raises the numbers by n if d would be negative. They are lowered instead if d would be
// vast.
std::int64_t padding_for(const Rn3dm& rn3dm) {
  const std::int64_t n = std::ssize(rn3dm.numbers());
  const std::int64_t most = std::min<std::int64_t>(1'000'000, Covering::max_agents - n);
  Wide padding = common_sum(rn3dm) - 2 * Wide{n} - 1;
  if (padding < 0) padding += n;
  return padding <= most ? static_cast<std::int64_t>(padding) : 0;
}

}  // namespace

std::string reductions::find_trivial_obstacle(const Rn3dm& rn3dm) {
  const std::int64_t n = std::ssize(rn3dm.numbers());
  if (total_of(rn3dm) % n != 0) {
    return "The numbers sum to " + to_text(total_of(rn3dm)) + ", which is not a multiple of " + to_string(n) +
           ", so the triples cannot all have the same sum.";
  }
  const std::int64_t least = *std::min_element(rn3dm.numbers().begin(), rn3dm.numbers().end());
  if (Wide{least} + n + n >= common_sum(rn3dm)) return {};
  return "Every triple must sum to " + to_text(common_sum(rn3dm)) + ", but the number " + to_string(least) +
         " reaches at most " + to_text(Wide{least} + n + n) + ".";
}

Covering reductions::padded_image(const Rn3dm& rn3dm, std::int64_t padding) {
  if (!find_trivial_obstacle(rn3dm).empty()) return Covering({2});
  const std::int64_t n = std::ssize(rn3dm.numbers());
  const Wide excess = common_sum(rn3dm) - 2 * Wide{n} - 1;
  std::vector<std::int64_t> frequencies;
  frequencies.reserve(static_cast<std::size_t>(n + padding));
  // They are positive and sum to n^2.
  for (const std::int64_t number : rn3dm.numbers())
    frequencies.push_back(static_cast<std::int64_t>(number - excess));
  for (std::int64_t agent = n + 1; agent <= n + padding; ++agent) frequencies.push_back(2 * agent - 1);
  return Covering(frequencies);
}

Triples reductions::schedule_to_triples(const Rn3dm& rn3dm, const Schedule& schedule) {
  // Without slack, all first visits are in the first half.
  const std::size_t n = rn3dm.numbers().size();
  const std::size_t padding = schedule.size() / 2 - n;
  Triples triples(n);
  for (std::size_t i = 0; i < n; ++i) {
    triples[i][0] = rn3dm.numbers()[i];
    triples.at(static_cast<std::size_t>(schedule[padding + i] - 1))[1] = static_cast<std::int64_t>(i + 1);
    triples.at(static_cast<std::size_t>(schedule[padding + n + i] - 1))[2] = static_cast<std::int64_t>(n - i);
  }
  return triples;
}

Covering rn3dm_to_covering(const Rn3dm& rn3dm) { return reductions::padded_image(rn3dm, padding_for(rn3dm)); }

// A certificate is about the image, so these two verifiers belong with the reduction.
Verification verify(const Rn3dm& rn3dm, const Certificate& certificate) {
  return verify(reductions::padded_image(rn3dm, 0), certificate);
}

Verification verify(const Rn3dm& rn3dm, const Claim& claim) {
  if (claim.schedule) throw InvalidInput("the result has a schedule, so it is not one of rn3dm");
  if (Verification consistency = problems::check_consistency(claim); !consistency) return consistency;
  return claim.triples ? verify(rn3dm, *claim.triples) : verify(rn3dm, *claim.certificate);
}

Triples rn3dm_from_covering(const Rn3dm& rn3dm, const Schedule& schedule) {
  reductions::require_solution(verify(rn3dm_to_covering(rn3dm), schedule));
  return reductions::schedule_to_triples(rn3dm, schedule);
}

}  // namespace pinmatch
