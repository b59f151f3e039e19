// Runs the program that eliminates the sparse pivots (see sparse_head.hpp), one matrix per lane.
#pragma once

#include <cstddef>

#include "algebra/kernel_abi.hpp"
#include "algebra/kernels/blocks.hpp"

namespace pinmatch::algebra::kernels {

template <class Lanes>
class SparseElimination {
 public:
  using Vector = typename Lanes::Vector;

  // Multiplies each group's result by its pivots, and `all_pivots` by those of every group.
  SparseElimination(const Lanes& lanes, const EliminationRequest& request, GroupValues<Lanes>& results,
                    Vector& all_pivots)
      : lanes_(lanes),
        request_(request),
        program_(request.program),
        results_(results),
        all_pivots_(all_pivots) {}

  void run() {
    std::size_t begin = 0;
    for (std::size_t level = 0; level < program_.levels; ++level) {
      const std::size_t end = program_.level_end[level];
      update_cells(program_.pivot_cell[begin], program_.pivot_cell[end]);
      // The pivots of a level do not depend on each other, so they share their inversions.
      for (std::size_t item = begin * request_.groups; item < end * request_.groups; item += max_groups) {
        scale_rows(item, lesser(max_groups, end * request_.groups - item));
      }
      begin = end;
    }
    update_cells(0, program_.pivot_cell[0]);
  }

 private:
  Vector* cells(std::size_t group) const {
    return static_cast<Vector*>(request_.matrices) + group * request_.spacing;
  }

  void update_cells(std::size_t begin, std::size_t end) const {
    std::size_t pair = begin == 0 ? 0 : program_.pair_end[begin - 1];
    for (std::size_t cell = begin; cell < end; ++cell) {
      while (pair < program_.pair_end[cell]) {
        const std::size_t stop = lesser(program_.pair_end[cell], pair + lanes_.depth());
        for (std::size_t group = 0; group < request_.groups; ++group) {
          Vector* own = cells(group);
          auto sum = lanes_.start();
          for (std::size_t i = pair; i < stop; ++i)
            lanes_.add_product(sum, own[program_.pairs[i].lower], own[program_.pairs[i].upper]);
          own[cell] = lanes_.finish(sum, own[cell]);
        }
        if (stop >> 18U != pair >> 18U) request_.poll.call(request_.poll.context, 0);
        pair = stop;
      }
    }
  }

  // An item is one pivot of one group.
  void scale_rows(std::size_t first_item, std::size_t count) {
    GroupValues<Lanes> reciprocals;
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t group = (first_item + i) % request_.groups;
      reciprocals[i] = cells(group)[program_.pivot_cell[(first_item + i) / request_.groups]];
      results_[group] = lanes_.multiply(
          results_[group], request_.envelope.skew ? lanes_.negate(reciprocals[i]) : reciprocals[i]);
    }
    all_pivots_ = lanes_.multiply(all_pivots_, invert_together(lanes_, reciprocals, count));
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t* bounds = program_.pivot_cell + (first_item + i) / request_.groups;
      const std::size_t half = (bounds[1] - bounds[0] - 1) / 2;
      Vector* lower = cells((first_item + i) % request_.groups) + bounds[0] + 1;
      Vector* upper = lower + half;
      const auto scale = [&](const Vector* from, Vector* to, std::size_t size, Vector factor) {
        for (std::size_t j = 0; j < size; ++j) to[j] = multiply_add(lanes_, from[j], factor, Vector{});
      };
      if (request_.envelope.skew) {
        scale(lower + half / 2, upper, half / 2, reciprocals[i]);
        scale(lower, upper + half / 2, half / 2, lanes_.negate(reciprocals[i]));
      } else {
        scale(upper, upper, half, lanes_.negate(reciprocals[i]));
      }
    }
  }

  const Lanes& lanes_;
  const EliminationRequest& request_;
  const ProgramView& program_;
  GroupValues<Lanes>& results_;
  Vector& all_pivots_;
};

}  // namespace pinmatch::algebra::kernels
