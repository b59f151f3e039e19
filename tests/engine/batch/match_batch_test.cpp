// Batches of matching questions, and the swaps that answer most small ones.
#include <gtest/gtest.h>

#include <algorithm>

#include "engine/matching/primal/swaps.hpp"
#include "problems/goals.hpp"
#include "support/effort.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

// The colours are from 0, and a cell may be missing or doubled.
Multigraph coloured_table(std::mt19937_64& random, std::int64_t rows, std::int64_t colours) {
  Multigraph graph = Multigraph::bipartite(rows, rows);
  for (std::int64_t cell = 0; cell < rows * rows; ++cell) {
    for (std::int64_t copies = (uniform(random, 0, 9) + 7) / 8; copies > 0; --copies)
      graph.add_edge(cell / rows, cell % rows, uniform(random, 0, colours - 1));
  }
  return graph;
}

bool has_counts_by_enumeration(const Multigraph& graph, const Counts& counts, Matching& chosen) {
  if (std::ssize(chosen) == graph.left_vertices()) {
    return std::ranges::all_of(counts.by_colour, [&](const auto& wanted) {
      return std::ranges::count(chosen, wanted.first, [&](auto edge) { return graph.edges()[edge].value; }) ==
             wanted.second;
    });
  }
  for (std::size_t edge = 0; edge < graph.edges().size(); ++edge) {
    const auto column = [&](std::size_t index) { return graph.edges()[index].v; };
    if (graph.edges()[edge].u != std::ssize(chosen) || std::ranges::count(chosen, column(edge), column) > 0)
      continue;
    chosen.push_back(edge);
    if (has_counts_by_enumeration(graph, counts, chosen)) return true;
    chosen.pop_back();
  }
  return false;
}

TEST(Swaps, FindMostMatchingsThatExistAndNoOthers) {
  std::mt19937_64 random = seeded(81);
  const Options options;
  int existing = 0;
  int found = 0;
  for (int round = 0; round < rounds(400); ++round) {
    const std::int64_t rows = uniform(random, 1, 6);
    const Multigraph graph = coloured_table(random, rows, 3);
    const std::int64_t first = uniform(random, 0, rows);
    const Counts counts{{0, first}, {2, uniform(random, 0, rows - first)}};
    Matching chosen;
    const bool exists = has_counts_by_enumeration(graph, counts, chosen);
    engine::Run run(options);
    const std::optional<Matching> matching = engine::find_by_swaps(graph, problems::goal_of(counts), run);
    ASSERT_TRUE(!matching || (exists && verify(graph, *matching, counts)));
    ASSERT_EQ(match(graph, counts).answer == Answer::yes, exists);
    existing += exists ? 1 : 0;
    found += matching ? 1 : 0;
  }
  EXPECT_GT(2 * found, existing);
}

std::vector<MatchQuestion> mixed_questions(int count) {
  std::mt19937_64 random = seeded(82);
  std::vector<MatchQuestion> questions;
  for (int index = 0; index < count; ++index) {
    const std::int64_t rows = uniform(random, 1, 8);
    MatchQuestion& question = questions.emplace_back(MatchQuestion{coloured_table(random, rows, 4)});
    const std::int64_t wanted = uniform(random, 0, rows);
    if (index % 2 == 0) question.goal.counts[1] = {wanted, wanted};
    if (index % 3 == 0) question.goal.objective = Goal::Objective::minimize;
    if (index % 5 == 0) question.goal.weight = {2 * wanted, 2 * wanted};
  }
  return questions;
}

TEST(Batch, OfGraphsGivesWhatMatchGivesInOrderOnAnyThreads) {
  const std::vector<MatchQuestion> questions = mixed_questions(300);
  for (const int threads : {1, 3}) {
    Options options;
    options.threads = threads;
    const std::vector<GoalResult> results = match_batch(questions, options);
    ASSERT_EQ(results.size(), questions.size());
    for (std::size_t i = 0; i < results.size(); ++i) {
      const GoalResult alone = match(questions[i].graph, questions[i].goal);
      ASSERT_EQ(std::tie(results[i].answer, results[i].matching, results[i].reason),
                std::tie(alone.answer, alone.matching, alone.reason));
    }
  }
  EXPECT_TRUE(match_batch({}).empty());
}

TEST(Batch, OfGraphsThrowsForABadGoalAfterTheResultsBeforeIt) {
  std::vector<MatchQuestion> questions = mixed_questions(40);
  questions[30].goal.counts[1] = Range{3, 2};
  std::size_t read = 0;
  std::size_t delivered = 0;
  const auto next = [&] {
    return read == questions.size() ? std::nullopt : std::optional(questions[read++]);
  };
  EXPECT_THROW(match_batch(next, [&](const GoalResult&) { ++delivered; }), InvalidInput);
  EXPECT_EQ(delivered, 30U);
}

}  // namespace
}  // namespace pinmatch::test
