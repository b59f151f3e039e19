#include "algebra/fourier.hpp"

#include <vector>

namespace pinmatch::algebra {
namespace {

constexpr std::size_t butterflies_per_poll = std::size_t{1} << 14U;

// Decimation in frequency, depth first so that the small transforms stay in cache. The odd length that is
// left at the bottom is done by the definition.
class Transform {
 public:
  Transform(const Field& field, Residue root, std::size_t length,
            const std::function<void(std::uint64_t, Residue)>& emit, PollCallback poll)
      : field_(&field), emit_(&emit), poll_(poll) {
    for (; length % 2 == 0; length /= 2, root = field.multiply(root, root))
      roots_.push_back(field.prepare(root));
    for (std::size_t i = 0; i < length; ++i) leaf_powers_.push_back(field.prepare(field.power(root, i)));
  }

  // These values make up the outputs first, first + 2^depth, first + 2 * 2^depth, ...
  void run(std::span<Residue> values, std::uint64_t first, std::size_t depth) {
    const std::uint64_t stride = std::uint64_t{1} << depth;
    if (depth == roots_.size()) return finish(values, first, stride);
    const std::size_t half = values.size() / 2;
    Residue twiddle = 1;
    for (std::size_t i = 0; i < half; ++i) {
      const Residue difference = field_->subtract(values[i], values[half + i]);
      values[i] = field_->add(values[i], values[half + i]);
      values[half + i] = field_->multiply(difference, twiddle);
      twiddle = field_->multiply(twiddle, roots_[depth]);
      if (++butterflies_ % butterflies_per_poll == 0) poll_.call(poll_.context, 0);
    }
    run(values.first(half), first, depth + 1);
    run(values.last(half), first + stride, depth + 1);
  }

 private:
  void finish(std::span<const Residue> values, std::uint64_t first, std::uint64_t stride) const {
    for (std::size_t j = 0; j < values.size(); ++j) {
      Residue sum = 0;
      std::size_t exponent = 0;
      for (const Residue value : values) {
        sum = field_->add(sum, field_->multiply(value, leaf_powers_[exponent]));
        exponent += j;
        if (exponent >= values.size()) exponent -= values.size();
      }
      (*emit_)(first + j * stride, sum);
    }
  }

  const Field* field_;
  const std::function<void(std::uint64_t, Residue)>* emit_;
  PollCallback poll_;
  std::vector<Field::Multiplier> roots_;  // by depth
  std::vector<Field::Multiplier> leaf_powers_;
  std::size_t butterflies_ = 0;
};

}  // namespace

std::uint64_t fourier_length(std::uint64_t at_least) {
  std::uint64_t unit = 1;
  while (at_least > 32 * unit) unit *= 2;
  return (at_least + unit - 1) / unit * unit;
}

void fourier_transform(const Field& field, Residue root, std::span<Residue> values,
                       const std::function<void(std::uint64_t, Residue)>& emit, PollCallback poll) {
  Transform(field, root, values.size(), emit, poll).run(values, 0, 0);
}

}  // namespace pinmatch::algebra
