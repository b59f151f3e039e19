// A call's memory limit. Each method reserves an upper bound on what it will allocate before it allocates, so
// work that would not fit is declined instead of begun.
#pragma once

#include <string>
#include <utility>

namespace pinmatch::engine {

// Only the calling thread uses it. Sizes are doubles, since those of hopeless work are vast.
class MemoryBudget {
 public:
  explicit MemoryBudget(double limit) : limit_(limit) {}

  double reserved_bytes() const { return reserved_; }
  double free_bytes() const { return limit_ - reserved_; }

  // Throws Declined unless `what` fits beside the reservations.
  void require_bytes(double bytes, const std::string& what) const;

 private:
  friend class Reservation;

  double limit_;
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
