#include "engine/runtime/memory_budget.hpp"

#include <array>
#include <cassert>

#include "engine/runtime/shared_memory.hpp"
#include "engine/runtime/stop.hpp"

namespace pinmatch::engine {
namespace {

std::string rough_bytes(double bytes) {
  constexpr std::array<const char*, 5> units{" bytes", " KiB", " MiB", " GiB", " TiB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < units.size(); ++unit) bytes /= 1024;
  return rough_number(bytes) + units.at(unit);
}

}  // namespace

bool MemoryBudget::admits(double bytes) const {
  if (!(bytes <= free_bytes())) return false;
  if (claim_ != nullptr) claim_->raise_to(reserved_ + bytes);
  return true;
}

void MemoryBudget::require_bytes(double bytes, const std::string& what) const {
  if (admits(bytes)) return;
  constexpr double past_rounding = 1.05;  // so that the figure, in two digits, is enough as a limit
  throw Declined(what + " could need up to " + rough_bytes(past_rounding * (reserved_ + bytes)) +
                 ", past the memory limit of " + rough_bytes(limit_) + ".");
}

Reservation::Reservation(MemoryBudget& budget, double bytes, const std::string& what)
    : budget_(&budget), bytes_(bytes) {
  assert(bytes >= 0);
  budget.require_bytes(bytes, what);
  budget.reserved_ += bytes;
}

}  // namespace pinmatch::engine
