// A call's memory limit. Each method reserves an upper bound on what it will allocate before it allocates, so
// work that would not fit is declined instead of begun.
#pragma once

#include <string>
#include <utility>

namespace pinmatch::engine {

class MemoryClaim;

// Only the calling thread uses it. Sizes are doubles, since those of hopeless work are vast.
class MemoryBudget {
 public:
  // The claim is null outside a batch.
  explicit MemoryBudget(double limit, MemoryClaim* claim = nullptr) : limit_(limit), claim_(claim) {}

  MemoryClaim* claim() const { return claim_; }

  double reserved_bytes() const { return reserved_; }
  double free_bytes() const { return limit_ - reserved_; }

  // Whether so much fits beside the reservations. If so, the caller may use it.
  bool admits(double bytes) const;

  // The same, and throws Declined if `what` does not fit.
  void require_bytes(double bytes, const std::string& what) const;

 private:
  friend class Reservation;

  double limit_;
  MemoryClaim* claim_;
  double reserved_ = 0;
};

// Memory that is held for as long as this object lives.
class Reservation {
 public:
  // Throws Declined unless `what` fits.
  Reservation(MemoryBudget& budget, double bytes, const std::string& what);
  Reservation(Reservation&& other) noexcept
      : budget_(other.budget_), bytes_(std::exchange(other.bytes_, 0)) {}
  Reservation& operator=(Reservation&&) = delete;
  ~Reservation() { budget_->reserved_ -= bytes_; }

 private:
  MemoryBudget* budget_;
  double bytes_;
};

}  // namespace pinmatch::engine
