#include "engine/matching/presolve/reasons.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "problems/wording.hpp"

namespace pinmatch::engine {
namespace {

using problems::to_text;

// A sum over the user's whole matching, such as its weight or its number of red and green edges together.
class NamedSum {
 public:
  // Every matching has the same number of edges, so a number can be added to the prices of all colours. That
  // makes the commonest price 0, and the words few.
  NamedSum(const Problem& problem, const Multipliers& prices, Wide modulus)
      : problem_(&problem), factors_(prices.begin(), prices.end()) {
    const auto reduce = [&](Wide value) { return modulus == 0 ? value : problems::residue(value, modulus); };
    if (problem.by_colour) {
      std::map<Wide, std::size_t> uses;
      Wide commonest = 0;
      for (std::size_t i = 0; i < factors_.size(); ++i) {
        if (is_mentioned(i)) ++uses[reduce(factors_[i])];
      }
      for (const auto& [factor, count] : std::map(uses))
        commonest = count > uses[commonest] ? factor : commonest;
      for (Wide& factor : factors_) factor = reduce(factor - commonest);
      offset_ = -commonest * static_cast<Wide>(problem.pairs());
    }
    for (std::size_t i = 0; i < factors_.size(); ++i) {
      const SideConstraint& constraint = problem.constraints[i];
      if (!is_mentioned(i)) factors_[i] = 0;
      offset_ += factors_[i] * (constraint.asked - constraint.target);
      asked_ += factors_[i] * constraint.asked;
    }
    if (std::ranges::max(factors_) <= 0) negate();
  }

  bool is_negated() const { return sign_ < 0; }
  Wide asked() const { return asked_; }

  // Its value, if the edges that are still to be chosen have this price.
  Wide at(Wide price) const { return sign_ * (price + offset_); }

  // `claim` is what holds for the sum in every perfect matching.
  std::string sentence(const std::string& claim) const {
    const std::string start = problem_->narrowed ? "Without the edges that the goal rules out, " : "";
    std::string text =
        start + subject() + " every perfect matching is " + claim + ", so none has " + to_text(asked_) + ".";
    text.front() = text.front() == 't' ? 'T' : text.front();
    return text;
  }

 private:
  // A goal whose counts fill the matching has no unlisted colours to speak of.
  bool is_mentioned(std::size_t i) const {
    const SideConstraint& constraint = problem_->constraints[i];
    return !problem_->by_colour || !constraint.colour.empty() || constraint.asked != 0 ||
           constraint.target != 0 || std::ranges::any_of(problem_->edges, [&](const Edge& edge) {
             return std::cmp_equal(edge.value, i);
           });
  }

  void negate() {
    for (Wide& factor : factors_) factor = -factor;
    asked_ = -asked_;
    sign_ = -1;
  }

  std::string subject() const {
    if (!problem_->by_colour) return "the weight of";
    constexpr std::size_t most_named = 8;
    const bool is_plain =
        std::ranges::all_of(factors_, [](Wide factor) { return factor == 0 || factor == 1; });
    std::vector<std::string> terms;
    for (std::size_t i = 0; i < factors_.size(); ++i) {
      if (factors_[i] == 0) continue;
      const std::string& colour = problem_->constraints[i].colour;
      const std::string name = colour.empty() ? "unlisted colours" : "colour " + colour;
      terms.push_back(is_plain ? name : to_text(factors_[i]) + " for " + name);
    }
    if (terms.empty()) return "the count of unlisted colours of";
    if (terms.size() > most_named) {
      terms[most_named - 1] =
          (is_plain ? "" : "so on for ") + std::to_string(terms.size() - most_named + 1) + " more";
      terms.resize(most_named);
    }
    std::string list = terms.front();
    for (std::size_t i = 1; i < terms.size(); ++i)
      list += (i + 1 == terms.size() ? " and " : ", ") + terms[i];
    if (is_plain) return "the count of " + list + (terms.size() == 1 ? " of" : " together in");
    return "the total score, at " + list + ", of";
  }

  const Problem* problem_;
  std::vector<Wide> factors_;
  Wide offset_ = 0;
  Wide asked_ = 0;
  int sign_ = 1;
};

// The user has not asked for the edges of unlisted colours, so their absence needs words of its own.
std::optional<std::string> shortfall_reason(const Problem& problem) {
  const SideConstraint& unlisted = problem.constraints.back();
  const auto is_unlisted = [&](const Edge& edge) {
    return std::cmp_equal(edge.value + 1, problem.constraints.size());
  };
  if (!problem.by_colour || unlisted.target <= 0 || unlisted.target != unlisted.asked || problem.narrowed ||
      std::ranges::any_of(problem.edges, is_unlisted))
    return std::nullopt;
  const auto edges = static_cast<std::int64_t>(problem.pairs() + problem.taken.size());
  return "The counts sum to " + to_text(edges - unlisted.asked) + ", but a perfect matching has " +
         problems::plural(edges, "edge") + ", and none of another colour.";
}

}  // namespace

std::string no_matching_reason(const Problem& problem, std::size_t barrier) {
  if (problem.narrowed) return "No perfect matching is left without the edges that the goal rules out.";
  const std::string few = std::to_string(barrier);
  const std::string many = std::to_string(barrier + 1);
  const std::string start = "There is no perfect matching: ";
  if (barrier == 0) {
    return start +
           (problem.bipartite ? "a vertex has no edge." : "a connected part has an odd number of vertices.");
  }
  if (problem.bipartite) {
    return start + many + " vertices of one side have only " + few +
           (barrier == 1 ? " neighbour." : " neighbours.");
  }
  return start + "removing " + few + (barrier == 1 ? " vertex" : " vertices") + " leaves at least " + many +
         " parts of odd size.";
}

std::string bound_reason(const Problem& problem, const Multipliers& prices, Wide least) {
  if (std::optional<std::string> reason = shortfall_reason(problem)) return *reason;
  const NamedSum sum(problem, prices, 0);
  return sum.sentence((sum.is_negated() ? "at most " : "at least ") + to_text(sum.at(least)));
}

std::string congruence_reason(const Problem& problem, const Multipliers& prices, Wide base, Wide modulus) {
  const NamedSum sum(problem, prices, modulus);
  if (modulus == 0) return sum.sentence(to_text(sum.at(base)));
  const Wide residue = problems::residue(sum.at(base), modulus);
  if (modulus == 2) return sum.sentence(residue == 0 ? "even" : "odd");
  return sum.sentence(to_text(residue) + " modulo " + to_text(modulus));
}

std::string exhaustion_reason(const Problem& problem) {
  return "All perfect matchings were tried or ruled out, and none " +
         (problem.by_colour ? "has these counts."
                            : "weighs " + to_text(problem.constraints.front().asked) + ".");
}

}  // namespace pinmatch::engine
