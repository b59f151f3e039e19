// Wolfe's algorithm (1976) for the point of a convex hull that is nearest to the origin. The caller finds the
// corner that lies furthest against the direction of the present point, and adds it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {

class NearestPoint {
 public:
  using Point = std::vector<double>;

  const Point& point() const { return point_; }

  // Returns false if the corner brings it no nearer, so that the point is as near as rounding allows.
  bool add(Point corner, ProgressPoll& poll);

  // The point is a convex combination of these, which are affinely independent.
  const std::vector<Point>& corners() const { return corners_; }

  std::uint64_t steps() const { return steps_; }

 private:
  std::optional<std::vector<double>> project_onto_flat(Point& projection, ProgressPoll& poll);

  std::vector<Point> corners_;
  std::vector<double> shares_;
  Point point_;
  std::uint64_t steps_ = 0;
};

double dot(std::span<const double> a, std::span<const double> b);

}  // namespace pinmatch::engine
