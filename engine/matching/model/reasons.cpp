// Why a goal is refuted, in the user's terms.
#include "engine/matching/model/proof.hpp"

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
  NamedSum(const Formulation& formulation, const Model& model, const Multipliers& multipliers, Wide modulus)
      : formulation_(&formulation), model_(&model), factors_(multipliers.of_rows) {
    if (model.has_colours() && model.is_perfect() && model.rows[model.colours - 1].is_equation())
      make_commonest_factor_0(modulus);
    // A known size is a constant.
    if (const std::uint32_t row = model.size_row; row != no_row && model.rows[row].is_equation())
      offset_ -= std::exchange(factors_[row], 0) * model.rows[row].target();
    for (std::size_t row = 0; row < factors_.size(); ++row) {
      if (!is_mentioned(row)) factors_[row] = 0;
      offset_ += factors_[row] * model.rows[row].fixed;
    }
    if (std::ranges::max(factors_) > 0) return;
    for (Wide& factor : factors_) factor = -factor;
    sign_ = -1;
  }

  bool is_negated() const { return sign_ < 0; }

  // Its value, if the edges that are still to be chosen have this price.
  Wide at(Wide price) const { return sign_ * (price + offset_); }

  // `claim` is what holds for the sum in every matching of the right size.
  std::string sentence(const std::string& claim) const {
    Wide asked = 0;
    bool is_one_number = true;
    for (std::size_t row = 0; row < factors_.size(); ++row) {
      asked += factors_[row] * (model_->rows[row].least + model_->rows[row].fixed);
      is_one_number = is_one_number && (factors_[row] == 0 || model_->rows[row].is_equation());
    }
    std::string text =
        (model_->narrowed ? "Without the edges that the goal rules out, " : "") + subject() + " every " +
        problems::kind_of_matching(formulation_->goal()) + " is " + claim +
        (is_one_number ? ", so none has " + to_text(asked) + "." : ", so none meets the goal.");
    text.front() = text.front() == 't' ? 'T' : text.front();
    return text;
  }

 private:
  // Every perfect matching has the same number of edges, so a number can be added to the factors of all
  // colours. This one makes the words few.
  void make_commonest_factor_0(Wide modulus) {
    const auto reduce = [&](Wide value) { return modulus == 0 ? value : problems::residue(value, modulus); };
    std::map<Wide, std::size_t> uses;
    Wide commonest = 0;
    for (std::size_t row = 0; row < model_->colours; ++row) {
      if (is_mentioned(row)) ++uses[reduce(factors_[row])];
    }
    for (const auto& [factor, count] : std::map(uses))
      commonest = count > uses[commonest] ? factor : commonest;
    for (std::size_t row = 0; row < model_->colours; ++row) factors_[row] = reduce(factors_[row] - commonest);
    offset_ = -commonest * static_cast<Wide>(model_->pairs());
  }

  // A goal whose counts fill the matching has no unlisted colours to speak of.
  bool is_mentioned(std::size_t row) const {
    return row + 1 != model_->colours || model_->rows[row].most != 0 || model_->rows[row].fixed != 0 ||
           std::ranges::any_of(model_->edges, [&](const Edge& edge) { return edge.colour == row; });
  }

  std::string name_of(std::size_t row) const {
    if (row == model_->weight_row) return "each unit of weight";
    if (row + 1 == model_->colours) return "unlisted colours";
    return "colour " + problems::name_of_colour(formulation_->goal(), formulation_->colours()[row]);
  }

  std::string subject() const {
    constexpr std::size_t most_named = 8;
    const bool has_weight = model_->weight_row != no_row && factors_[model_->weight_row] != 0;
    const bool is_plain =
        !has_weight && std::ranges::all_of(factors_, [](Wide factor) { return factor == 0 || factor == 1; });
    std::vector<std::string> terms;
    for (std::size_t row = 0; row < factors_.size(); ++row) {
      if (factors_[row] != 0)
        terms.push_back((is_plain ? "" : to_text(factors_[row]) + " for ") + name_of(row));
    }
    if (has_weight && terms.size() == 1 && factors_[model_->weight_row] == 1) return "the weight of";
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

  const Formulation* formulation_;
  const Model* model_;
  std::vector<Wide> factors_;
  Wide offset_ = 0;
  int sign_ = 1;
};

// The user has not asked for the edges of unlisted colours, so their absence needs words of its own.
std::optional<std::string> shortfall_reason(const Model& model) {
  if (!model.has_colours()) return std::nullopt;
  const Row& unlisted = model.rows[model.colours - 1];
  if (unlisted.least <= 0 || unlisted.fixed != 0 || model.narrowed ||
      std::ranges::any_of(model.edges, [&](const Edge& edge) { return edge.colour + 1 == model.colours; }))
    return std::nullopt;
  const auto edges = static_cast<std::int64_t>(model.pairs() + model.taken.size());
  return "The counts sum to " + to_text(edges - unlisted.least) + ", but a perfect matching has " +
         problems::plural(edges, "edge") + ", and none of another colour.";
}

}  // namespace

std::string no_matching_reason(const Model& model, std::size_t barrier) {
  if (model.narrowed) return "No perfect matching is left without the edges that the goal rules out.";
  const std::string few = std::to_string(barrier);
  const std::string many = std::to_string(barrier + 1);
  const std::string start = "There is no perfect matching: ";
  if (barrier == 0) {
    return start +
           (model.bipartite ? "a vertex has no edge." : "a connected part has an odd number of vertices.");
  }
  if (model.bipartite) {
    return start + many + " vertices of one side have only " + few +
           (barrier == 1 ? " neighbour." : " neighbours.");
  }
  return start + "removing " + few + (barrier == 1 ? " vertex" : " vertices") + " leaves at least " + many +
         " parts of odd size.";
}

std::string bound_reason(const Formulation& formulation, const Model& model, const Multipliers& multipliers,
                         Wide least) {
  if (std::optional<std::string> reason = shortfall_reason(model)) return *reason;
  const NamedSum sum(formulation, model, multipliers, 0);
  return sum.sentence((sum.is_negated() ? "at most " : "at least ") + to_text(sum.at(least)));
}

std::string congruence_reason(const Formulation& formulation, const Model& model,
                              const Multipliers& multipliers, Wide base, Wide modulus) {
  const NamedSum sum(formulation, model, multipliers, modulus);
  if (modulus == 0) return sum.sentence(to_text(sum.at(base)));
  const Wide residue = problems::residue(sum.at(base), modulus);
  if (modulus == 2) return sum.sentence(residue == 0 ? "even" : "odd");
  return sum.sentence(to_text(residue) + " modulo " + to_text(modulus));
}

std::string exhaustion_reason(const Model& model) {
  return "All perfect matchings were tried or ruled out, and none " +
         (model.has_colours()
              ? "has these counts."
              : "weighs " + to_text(model.rows.front().target() + model.rows.front().fixed) + ".");
}

}  // namespace pinmatch::engine
