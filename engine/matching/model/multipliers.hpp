// Lagrange multipliers, which move a model's rows into the prices of its edges.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/matching/model/model.hpp"

namespace pinmatch::engine {

// They are whole numbers over a common denominator, the scale. An edge's price is the scale times its cost,
// plus each row's multiplier times its entry there. With the scale 0 the costs play no part.
struct Multipliers {
  Wide scale = 0;
  std::vector<Wide> of_rows{};
};

// Those under which a matching's price is `factor` times its sum in one row.
Multipliers only_row(const Model& model, std::size_t row, Wide factor);

// The nearest to these real ones, which are in units of cost for each typical entry of their row. Rounding
// moves the bound by a small fraction of 1 / `precision`.
Multipliers round_multipliers(const Model& model, std::span<const double> real, double precision);

inline Wide price_of(const Model& model, const Multipliers& multipliers, const Edge& edge) {
  Wide price = multipliers.scale == 0 ? 0 : multipliers.scale * model.cost(edge);
  model.for_each_entry(edge,
                       [&](std::uint32_t row, Wide entry) { price += multipliers.of_rows[row] * entry; });
  return price;
}

EdgePrices price_edges(const Model& model, const Multipliers& multipliers);

// The most that the multipliers charge for sums within the rows' ranges.
Wide price_of_ranges(const Model& model, const Multipliers& multipliers);

}  // namespace pinmatch::engine
