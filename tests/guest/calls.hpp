// Calls that between them reach every solver and every dependency. Each gives its result as text.
#pragma once

#include <functional>
#include <random>
#include <string>
#include <vector>

#include "pinmatch/pinmatch.hpp"

namespace pinmatch::test {

using Call = std::function<std::string(const Options&)>;

template <class List>
std::string text_of(const Result& result, const List& list) {
  std::string text = result.method + ": " + result.reason + std::to_string(static_cast<int>(result.answer));
  for (const auto value : list) text += ' ' + std::to_string(value);
  return text;
}

inline Call solving(Covering covering, std::int64_t visits = 2, Method method = Method::automatic) {
  covering.set_visits(visits);
  return [=](Options options) {
    options.method = method;
    const CoveringResult result = solve(covering, options);
    return text_of(result, result.schedule) +
           (result.certificate ? text_of(result, result.certificate->first) : "");
  };
}

// Each vertex has `degree` edges, one of them straight across.
inline Multigraph random_graph(std::uint32_t size, std::uint32_t degree, std::uint32_t weights) {
  std::minstd_rand random(size);
  Multigraph graph = Multigraph::bipartite(size, size);
  for (std::uint32_t edge = 0; edge < size * degree; ++edge) {
    const auto across = static_cast<std::uint32_t>(edge < size ? edge : random() % size);
    graph.add_edge(edge % size, across, static_cast<std::int64_t>(random() % weights));
  }
  return graph;
}

template <class Asked>
Call matching(const Multigraph& graph, const Asked& goal) {
  return [=](const Options& options) {
    const MatchResult result = match(graph, goal, options);
    return text_of(result, result.matching);
  };
}

inline Call spectrum_of(const Multigraph& graph, Method method = Method::algebraic) {
  return [=](Options options) {
    options.method = method;
    const SpectrumResult result = spectrum(graph, options);
    return text_of(result, result.weights);
  };
}

inline std::vector<Call> small_calls() {
  std::vector<std::int64_t> frequencies(60);
  for (std::size_t i = 0; i < frequencies.size(); ++i)
    frequencies[i] = 1'000'000'007 + 2 * static_cast<std::int64_t>(i);
  const Covering long_density(frequencies);
  Covering varying = covering_to_variable(Covering({1, 3, 5}));
  const std::vector<Covering> batch{Covering({1, 3, 5}), Covering({4, 4, 4}), varying};
  return {solving(Covering({12, 25, 28, 29}, {6, 4, 6, 8})),
          solving(Covering({56, 60, 75}, {19, 23, 22})),
          solving(Covering({3, 5, 9}, {2, 2, 2}), 2, Method::algebraic),
          solving(Covering({2, 3, 5, 6, 6, 7, 9}), 3),
          solving(Covering({2, 3, 6}), Covering::forever),
          solving(Covering({2, 4, 7, 7}), Covering::forever),
          spectrum_of(random_graph(8, 3, 20)),
          matching(random_graph(12, 4, 4), Counts{{0, 1}, {1, 9}, {2, 1}}),
          matching(random_graph(20, 5, 1000), Weight{10'000}),
          matching(random_graph(8, 4, 4),
                   Goal{Goal::Objective::minimize, Goal::Size::exact, 6, {}, {{3, {2, 3}}}}),
          [=](const Options&) { return bounds(long_density).density; },
          [](const Options&) {
            return covering_to_ewpm(Covering({1, 2, 3, 4})).target;
          },
          [](const Options& options) {
            return std::to_string(margin(Covering({2, 2, 3, 5}), options).margin);
          },
          [](const Options& options) {
            return std::to_string(solve(Rn3dm({5, 6, 7, 11, 11}), options).triples.at(0)[1]);
          },
          [=](const Options& options) {
            const CoveringResult last = solve_batch(batch, options).back();
            return text_of(last, last.prefix);
          }};
}

// These add Eigen's ordering, and teams of threads on the points and within one matrix.
inline std::vector<Call> all_calls() {
  std::vector<Call> calls = small_calls();
  calls.push_back(solving(Covering({56, 60, 75}, {19, 23, 22}), 2, Method::algebraic));
  calls.push_back(spectrum_of(random_graph(150, 3, 12)));
  calls.push_back(spectrum_of(random_graph(40, 20, 300), Method::automatic));
  calls.push_back(spectrum_of(random_graph(400, 40, 2)));
  return calls;
}

inline std::vector<std::string> results_of(const std::vector<Call>& calls, int threads) {
  Options options;
  options.threads = threads;
  options.memory_limit = 1U << 30U;
  std::vector<std::string> results;
  results.reserve(calls.size());
  for (const Call& call : calls) results.push_back(call(options));
  return results;
}

}  // namespace pinmatch::test
