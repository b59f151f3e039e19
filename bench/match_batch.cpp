// Times match_batch() on one thread. Each line of the input is a square table of colours from 0, by rows, in
// which all colours are to have equal counts. It prints the number of tables that have such a matching, and
// the seconds for each.
//
//   bench_match_batch ROWS COLOURS <TABLES
#include <algorithm>
#include <chrono>
#include <cmath>
#include <iostream>
#include <string>
#include <vector>

#include "pinmatch/solve.hpp"

int main(int count, char** words) {  // NOLINT(bugprone-exception-escape)
  using namespace pinmatch;
  if (count != 3) return 2;
  const std::int64_t rows = std::stoi(words[1]);
  const std::int64_t colours = std::stoi(words[2]);
  Goal goal;
  for (std::int64_t colour = 0; colour < colours; ++colour)
    goal.counts[colour] = {rows / colours, rows / colours};
  std::vector<MatchQuestion> questions;
  for (std::int64_t cell = 0, colour = 0; std::cin >> colour; cell = (cell + 1) % (rows * rows)) {
    if (cell == 0) questions.push_back({Multigraph::bipartite(rows, rows), goal});
    questions.back().graph.add_edge(cell / rows, cell % rows, colour);
  }
  Options options;
  options.threads = 1;
  double least = HUGE_VAL;
  std::vector<GoalResult> results;
  for (int run = 0; run < 3; ++run) {
    const auto start = std::chrono::steady_clock::now();
    results = match_batch(questions, options);
    least = std::min(least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  std::cout << std::ranges::count(results, Answer::yes, &Result::answer) << ' '
            << least / static_cast<double>(questions.size()) << '\n';
}
