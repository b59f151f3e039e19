#include "engine/matching/presolve/nearest_point.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace pinmatch::engine {
namespace {

// Subtracts from `vector` its parts along these orthonormal ones, and returns those. One pass of Gram and
// Schmidt leaves rounding errors that would swamp a small remainder, and two do not.
std::vector<double> orthogonalize(NearestPoint::Point& vector,
                                  const std::vector<NearestPoint::Point>& basis) {
  std::vector<double> parts(basis.size());
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t i = 0; i < basis.size(); ++i) {
      const double part = dot(vector, basis[i]);
      parts[i] += part;
      for (std::size_t axis = 0; axis < vector.size(); ++axis) vector[axis] -= part * basis[i][axis];
    }
  }
  return parts;
}

}  // namespace

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// Returns the corners' shares in the point of their affine hull that is nearest to the origin, or nothing if
// they are not independent.
std::optional<std::vector<double>> NearestPoint::project_onto_flat(Point& projection, ProgressPoll& poll) {
  constexpr double least_height = 1e-7;  // the corners are whole, so a real one is seldom below this
  std::vector<Point> basis;
  std::vector<std::vector<double>> triangle;
  for (std::size_t i = 1; i < corners_.size(); ++i) {
    Point side = corners_[i];
    for (std::size_t axis = 0; axis < side.size(); ++axis) side[axis] -= corners_[0][axis];
    triangle.push_back(orthogonalize(side, basis));
    const double height = std::sqrt(dot(side, side));
    if (height < least_height) return std::nullopt;
    for (double& entry : side) entry /= height;
    triangle.back().push_back(height);
    steps_ += i * side.size();
    poll.step(i * side.size());
    basis.push_back(std::move(side));
  }
  projection = corners_[0];
  std::vector<double> parts = orthogonalize(projection, basis);
  std::vector<double> shares(corners_.size(), 1);
  for (std::size_t i = basis.size(); i-- > 0;) {
    shares[i + 1] = -parts[i] / triangle[i][i];
    shares[0] -= shares[i + 1];
    for (std::size_t row = 0; row < i; ++row) parts[row] += shares[i + 1] * triangle[i][row];
  }
  return shares;
}

bool NearestPoint::add(Point corner, ProgressPoll& poll) {
  const double before = corners_.empty() ? HUGE_VAL : dot(point_, point_);
  corners_.push_back(std::move(corner));
  shares_.push_back(0);
  while (true) {
    Point projection;
    const std::optional<std::vector<double>> wanted = project_onto_flat(projection, poll);
    if (!wanted) return false;
    // Move towards the projection until a share reaches 0, and drop that corner.
    double reach = HUGE_VAL;
    std::size_t leaving = 0;
    for (std::size_t i = 0; i < shares_.size(); ++i) {
      if ((*wanted)[i] > 0) continue;
      const double own = shares_[i] <= 0 ? 0 : shares_[i] / (shares_[i] - (*wanted)[i]);
      if (own < reach) leaving = i;
      reach = std::min(reach, own);
    }
    if (reach == HUGE_VAL) {
      shares_ = *wanted;
      point_ = std::move(projection);
      return dot(point_, point_) < before;
    }
    for (std::size_t i = 0; i < shares_.size(); ++i) shares_[i] += reach * ((*wanted)[i] - shares_[i]);
    shares_.erase(shares_.begin() + static_cast<std::ptrdiff_t>(leaving));
    corners_.erase(corners_.begin() + static_cast<std::ptrdiff_t>(leaving));
  }
}

}  // namespace pinmatch::engine
