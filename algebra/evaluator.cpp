#include "algebra/evaluator.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "algebra/pivoting.hpp"

namespace pinmatch::algebra {

namespace {

// The groups' cells are written in step, and a power of two apart they would evict each other.
std::size_t spacing_of(const Envelope& envelope) { return round_up(envelope.stored_cells(), 8) + 4; }

}  // namespace

Evaluator::Evaluator(const Kernel& kernel, const Field& field, const MatrixFamily& family, std::size_t groups)
    : kernel_(&kernel),
      field_(field),
      family_(&family),
      matrices_(kernel, groups * spacing_of(family.envelope())),
      scratch_(kernel, groups * (family.terms() + correction_vectors * family.envelope().lines())),
      term_values_(groups * kernel.lanes * family.terms()),
      results_(groups * kernel.lanes) {
  assert(field.prime() >> kernel.prime_bits == 0);
}

std::size_t Evaluator::best_groups(const Kernel& kernel, const Envelope& envelope) {
  const double groups = kernel.costs.per_shared_inversion *
                        static_cast<double>(envelope.lines() + envelope.head().level_ends().size()) /
                        (envelope.operations() + 1);
  return static_cast<std::size_t>(std::clamp(std::round(groups), 1.0, static_cast<double>(max_groups)));
}

double Evaluator::bytes(const Envelope& envelope, std::size_t terms, std::size_t capacity) {
  const auto cells = static_cast<double>(spacing_of(envelope));
  const auto points = static_cast<double>(capacity);
  const double fallback = 32 * cells;
  return 8 * points * (cells + static_cast<double>(2 * terms + correction_vectors * envelope.lines()) + 1) +
         fallback;
}

std::span<const Residue> Evaluator::factor(std::size_t points, PollCallback poll) {
  assert(points <= capacity());
  EliminationRequest request{};
  family_->describe(request);
  request.prime = field_.prime();
  request.groups = (points + kernel_->lanes - 1) / kernel_->lanes;
  request.term_values = term_values_.data();
  request.stride = capacity();
  request.spacing = spacing_of(family_->envelope());
  request.matrices = matrices_.at(0);
  request.scratch = scratch_.at(0);
  request.poll = poll;
  request.results = results_.data();
  if (points == 0) return {};
  // Idle lanes repeat the last point: stale values there could bring a zero pivot into other groups.
  for (std::size_t term = 0; term < request.terms; ++term) {
    Residue* values = &term_values_[term * request.stride];
    std::fill(values + points, values + request.groups * kernel_->lanes, values[points - 1]);
  }
  kernel_->eliminate(request);
  return {results_.data(), points};
}

std::span<const Residue> Evaluator::determinants(std::size_t points, PollCallback poll) {
  factor(points, poll);
  for (std::size_t point = 0; point < points; ++point) {
    if (results_[point] != 0) continue;
    std::vector<Residue> values(family_->terms());
    for (std::size_t term = 0; term < values.size(); ++term) {
      values[term] = term_values_[term * capacity() + point];
    }
    results_[point] = eliminate_with_pivoting(field_, *family_, values, poll);
  }
  return {results_.data(), points};
}

const void* Evaluator::factors(std::size_t group) const {
  return matrices_.at(group * spacing_of(family_->envelope()));
}

}  // namespace pinmatch::algebra
