// The one place where the cells of a graph's tables become the costs, weights and colours of a question.
#pragma once

#include "io/readers/labels.hpp"
#include "io/readers/tables.hpp"
#include "problems/real_costs.hpp"

namespace pinmatch::io {

// What the edges' values are to be, unless the tables state a target.
Meaning meaning_of(ReadOptions::Values values);

// Of the options it takes those about the values and the capacities. The tables can serve further questions.
GraphFile bind_question(const std::shared_ptr<const GraphTables>& tables, const ReadOptions& options);

// Adds the cost that has this text, or else returns why it cannot be.
inline std::string add_cost(const DecimalNumber& cost, std::string_view text, problems::DecimalCosts& costs) {
  constexpr int most_exponent = 400;  // past any double's
  if (cost.exponent > most_exponent || cost.exponent < -most_exponent)
    return "cost " + in_quotes(text) + (cost.exponent > 0 ? " is too large" : " is too small");
  costs.has_lost_digits = costs.has_lost_digits || cost.is_rounded;
  if (cost.exponent != 0 || !costs.exponents.empty()) {
    costs.exponents.resize(costs.digits.size());
    costs.exponents.push_back(static_cast<std::int16_t>(cost.exponent));
  }
  costs.digits.push_back(cost.digits);
  return {};
}

// The text is freed before the question is bound.
GraphTables read_tables(Input input, const ReadOptions& options);

}  // namespace pinmatch::io
