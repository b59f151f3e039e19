#include "engine/runtime/collectives.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "engine/runtime/random.hpp"
#include "engine/runtime/stop.hpp"

namespace pinmatch::engine {

// Hashes that differ sum to `size` times one's own with a chance of about 2^-50.
bool Collectives::all_reduce_status(bool is_leaving, std::uint64_t choice) {
  const std::uint64_t chosen = Random(choice).next();
  std::array<std::uint64_t, 3> sums{is_leaving ? 1U : 0U, history_, chosen};
  is_active_ = false;  // also if this throws
  cluster_->sum(sums.data(), sums.size());
  if (is_leaving) return false;
  const auto size = static_cast<std::uint64_t>(cluster_->size);
  if (sums[0] != 0) throw Stopped("Another process has reached a limit.");
  if (sums[1] != size * history_)
    throw Stopped("The processes are not doing the same work. Their input, options or memory differ.");
  is_active_ = true;
  return sums[2] == size * chosen;
}

bool Collectives::agree(std::uint64_t step, std::uint64_t choice) {
  history_ = Random(history_ + step).next();
  return all_reduce_status(false, choice);
}

PointRange Collectives::own_part(std::uint64_t points, std::uint64_t unit) const {
  const std::uint64_t units = (points + unit - 1) / unit;
  const auto start_of = [&](int rank) {
    return std::min(
        points, units * static_cast<std::uint64_t>(rank) / static_cast<std::uint64_t>(cluster_->size) * unit);
  };
  return {start_of(cluster_->rank), start_of(cluster_->rank + 1) - start_of(cluster_->rank)};
}

// Residues are below 2^50, so 2^14 of them fit.
bool Collectives::sum_unless_failed(std::span<algebra::Residue> values, bool has_failed,
                                    const algebra::Field& field) {
  constexpr std::size_t most = std::size_t{1} << 20U;
  assert(has_failed || std::all_of(values.begin(), values.end(),
                                   [&](algebra::Residue value) { return value < field.prime(); }));
  if (!agree(values.size(), has_failed ? 1 : 0) || has_failed) return false;
  is_active_ = false;
  for (std::size_t done = 0; done < values.size(); done += most)
    cluster_->sum(&values[done], std::min(most, values.size() - done));
  is_active_ = true;
  for (algebra::Residue& value : values) value %= field.prime();
  return true;
}

void Collectives::leave() {
  if (is_active_) all_reduce_status(true, 0);
}

}  // namespace pinmatch::engine
