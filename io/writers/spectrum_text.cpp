#include "io/writers/spectrum_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace pinmatch::io {
namespace {

constexpr std::size_t strip_width = 72;
constexpr std::size_t most_ranges_shown = 40;

// Exact, even from one end of the 64-bit range to the other.
std::uint64_t distance(std::int64_t low, std::int64_t high) {
  return static_cast<std::uint64_t>(high) - static_cast<std::uint64_t>(low);
}

std::int64_t moved(std::int64_t weight, std::uint64_t by) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(weight) + by);
}

class RangeList {
 public:
  void add(std::int64_t first, std::int64_t last) {
    if (++count_ > most_ranges_shown) return;
    if (!words_.empty()) words_.back() += ',';
    words_.push_back(first == last ? std::to_string(first) : fmt::format("{}..{}", first, last));
  }

  void write(Page& page, const std::string& heading) {
    if (count_ == 0) words_.emplace_back("none");
    if (count_ > most_ranges_shown)
      words_.push_back(
          fmt::format("and {} more; {} lists every weight.", count_ - most_ranges_shown, page.unabridged()));
    page.line("{}:", heading);
    page.wrapped(words_);
  }

 private:
  std::vector<std::string> words_;
  std::size_t count_ = 0;
};

void write_strip(Page& page, std::span<const std::int64_t> weights, const Stretches& stretches) {
  std::string strip;
  for (const double share : stretches.shares) strip += share == 0 ? '.' : share == 1 ? '#' : '+';
  page.line("\n  {} {} {}", weights.front(), strip, weights.back());
  page.line("  {}\n", stretches.are_single ? "(# attained, . not)" : "(# all attained, + some, . none)");
}

}  // namespace

Stretches stretches_of(std::span<const std::int64_t> weights, std::size_t most) {
  std::uint64_t step = 0;
  for (const std::int64_t weight : weights) step = std::gcd(step, distance(weights.front(), weight));
  step = std::max<std::uint64_t>(step, 1);
  const __uint128_t places = __uint128_t{distance(weights.front(), weights.back()) / step} + 1;
  const auto width = static_cast<std::size_t>(std::min<__uint128_t>(places, most));
  Stretches stretches{step, places == width, std::vector<double>(width)};
  for (const std::int64_t weight : weights)
    ++stretches.shares[static_cast<std::size_t>(__uint128_t{distance(weights.front(), weight) / step} *
                                                width / places)];
  const auto first_place = [&](std::size_t stretch) { return (places * stretch + width - 1) / width; };
  for (std::size_t stretch = 0; stretch < width; ++stretch)
    stretches.shares[stretch] /= static_cast<double>(first_place(stretch + 1) - first_place(stretch));
  return stretches;
}

void write_spectrum(Page& page, std::span<const std::int64_t> weights) {
  if (weights.size() == 1) return;
  const Stretches stretches = stretches_of(weights, strip_width);
  const std::uint64_t step = stretches.step;
  write_strip(page, weights, stretches);

  RangeList ranges;
  RangeList gaps;
  std::int64_t first = weights.front();
  for (std::size_t i = 1; i < weights.size(); ++i) {
    if (distance(weights[i - 1], weights[i]) == step) continue;
    ranges.add(first, weights[i - 1]);
    gaps.add(moved(weights[i - 1], step), moved(weights[i], 0 - step));
    first = weights[i];
  }
  ranges.add(first, weights.back());
  const std::string in_steps = step == 1 ? "" : fmt::format(", in steps of {}", step);
  ranges.write(page, "Ranges" + in_steps);
  gaps.write(page, "Gaps" + in_steps);
}

}  // namespace pinmatch::io
