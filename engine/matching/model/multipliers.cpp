#include "engine/matching/model/multipliers.hpp"

#include <algorithm>
#include <cmath>

namespace pinmatch::engine {
namespace {

bool fits_64_bits(Wide value) { return value == static_cast<std::int64_t>(value); }

// Returns false if any number does not fit.
bool price_in_64_bits(const Model& model, const Multipliers& multipliers, EdgePrices& prices) {
  if (!fits_64_bits(multipliers.scale) || !std::ranges::all_of(multipliers.of_rows, fits_64_bits))
    return false;
  const std::int64_t per_cost = static_cast<std::int64_t>(multipliers.scale) * model.objective.sign;
  std::int64_t least = 0;
  std::int64_t most = 0;
  bool overflows = false;
  prices.narrow.resize(model.edges.size());
  for (std::size_t index = 0; index < model.edges.size() && !overflows; ++index) {
    const Edge& edge = model.edges[index];
    std::int64_t price = 0;
    const auto add = [&](std::int64_t factor, std::int64_t entry) {
      std::int64_t product = 0;
      overflows = __builtin_mul_overflow(factor, entry, &product) ||
                  __builtin_add_overflow(price, product, &price) || overflows;
    };
    if (per_cost != 0) add(per_cost, model.objective.graph->cost(edge.original));
    model.for_each_entry(edge, [&](std::uint32_t row, std::int64_t entry) {
      add(static_cast<std::int64_t>(multipliers.of_rows[row]), entry);
    });
    prices.narrow[index] = price;
    least = std::min(least, price);
    most = std::max(most, price);
  }
  prices.largest = std::max(-Wide{least}, Wide{most});
  return !overflows;
}

}  // namespace

Multipliers only_row(const Model& model, std::size_t row, Wide factor) {
  Multipliers multipliers{0, std::vector<Wide>(model.rows.size())};
  multipliers.of_rows[row] = factor;
  return multipliers;
}

Multipliers round_multipliers(const Model& model, std::span<const double> real, double precision) {
  // Prices stay so far within 128 bits that no dual can overflow, even if the scale has to fall to 0 for
  // that.
  constexpr double most_price = 0x1p84;
  if (real.empty()) return {1};
  const auto for_each_unit = [&](std::size_t row) {
    return real[row] / to_double(model.entries_of(row).typical);
  };
  double largest = to_double(model.objective.costs.largest);
  for (std::size_t row = 0; row < real.size(); ++row)
    largest = std::max(largest, std::abs(for_each_unit(row)) * to_double(model.entries_of(row).largest));
  const double wanted = precision * to_double(model.weights.typical);
  const double scale = std::ldexp(1.0, std::ilogb(std::min(wanted, most_price / largest)));
  Multipliers multipliers{model.has_objective() ? static_cast<Wide>(scale) : 0};
  multipliers.of_rows.reserve(real.size());
  for (std::size_t row = 0; row < real.size(); ++row)
    multipliers.of_rows.push_back(static_cast<Wide>(std::round(for_each_unit(row) * scale)));
  return multipliers;
}

EdgePrices price_edges(const Model& model, const Multipliers& multipliers) {
  EdgePrices prices;
  if (price_in_64_bits(model, multipliers, prices)) return prices;
  prices = {};
  prices.wide.reserve(model.edges.size());
  for (const Edge& edge : model.edges) {
    const Wide price = prices.wide.emplace_back(price_of(model, multipliers, edge));
    prices.largest = std::max({prices.largest, price, -price});
  }
  return prices;
}

Wide price_of_ranges(const Model& model, const Multipliers& multipliers) {
  Wide price = 0;
  for (std::size_t row = 0; row < model.rows.size(); ++row) {
    const Wide multiplier = multipliers.of_rows[row];
    price += multiplier * (multiplier > 0 ? model.rows[row].most : model.rows[row].least);
  }
  return price;
}

}  // namespace pinmatch::engine
