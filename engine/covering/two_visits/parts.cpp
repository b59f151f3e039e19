// Decomposition at tight cuts, which takes an instance apart from the middle outwards. A part is a range of
// frequencies together with a range of depths (reductions/pairing.hpp defines depths). The room at a cut is
// the amount by which the agents outside it stay within the prefix bound.
//
// If the agents of least frequency can fill the middle slots among themselves, they may as well: that leaves
// the others the deepest slots. And if the others meet the prefix bound exactly, they need all of those, so
// the middle is an instance of its own that must have a schedule. Left in, such a cut is what the other
// methods are slowest to find.
#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "engine/covering/two_visits/methods.hpp"
#include "engine/covering/two_visits/prices.hpp"
#include "engine/covering/two_visits/reasons.hpp"
#include "engine/runtime/progress_poll.hpp"
#include "problems/agents.hpp"
#include "problems/prefix_bound.hpp"
#include "reductions/schedule_builder.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. With more room than this at its cut, a part may be far harder than the whole, so it gets only the
// linear methods. To measure it again, time `batch` on `generate --family rn3dm`.
constexpr std::int64_t most_room_for_effort = 16;

// The groups from `begin` to `end`, on the depths from `low` to `high`.
struct Part {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::int64_t low = 0;
  std::int64_t high = 0;

  std::int64_t agents() const { return high - low; }
};

void place_part(const Covering& whole, const Part& part, const Schedule& schedule,
                reductions::ScheduleBuilder& builder) {
  const auto n = static_cast<std::size_t>(whole.agents());
  const auto size = static_cast<std::size_t>(part.agents());
  const auto low = static_cast<std::size_t>(part.low);
  std::vector<std::array<std::uint32_t, 2>> slots(size);
  for (std::size_t slot = 0; slot < 2 * size; ++slot) {
    slots[static_cast<std::size_t>(schedule[slot] - 1)][slot / size] =
        static_cast<std::uint32_t>(slot < size ? n - low - size + slot : n + low + slot - size);
  }
  auto own = slots.begin();
  for (std::size_t group = part.begin; group < part.end; ++group) {
    for (std::int64_t copy = 0; copy < whole.groups()[group].count; ++copy, ++own)
      builder.place(group, (*own)[0], (*own)[1]);
  }
}

// From a part's prices to the whole's. Past the part they rise at a slope that leaves the outer agents no
// slack. Twice the part's highest price keeps every agent to its side of the cut, and a gentler slope
// is usually enough.
std::optional<Certificate> lift(const Covering& whole, const Part& part, const std::vector<std::int64_t>& own,
                                ProgressPoll& poll) {
  const reductions::Pairing pairing(whole);
  const std::int64_t n = whole.agents();
  for (std::int64_t slope = 1;
       static_cast<double>(own.back() + 2 * slope * (n - part.high)) <= highest_price(pairing); slope *= 4) {
    std::vector<std::int64_t> prices(pairing.agents);
    std::copy(own.begin(), own.end(), prices.begin() + part.low);
    for (std::int64_t x = part.high; x < n; ++x)
      prices[static_cast<std::size_t>(x)] = own.back() + slope * (2 * (x - part.high) + 1);
    poll.step(prices.size() * (pairing.groups() + 4) / 4);
    const reductions::Prices lifted(pairing, std::move(prices));
    if (lifted.slack < 0) return reductions::dual_certificate(lifted);
    if (slope > 2 * own.back()) break;
  }
  return std::nullopt;
}

// The "no" of a part whose cut has no room, as that of the whole.
CoveringOutcome refute_whole(const Covering& whole, const Part& part, double error_bound, Run& run,
                             CoveringResult& result) {
  if (const std::optional<Certificate> own = std::exchange(result.certificate, std::nullopt);
      own && has_room_for_prices(whole, run)) {
    ProgressPoll poll(run);
    result.certificate = lift(whole, part, own->second, poll);
  }
  return CoveringOutcome::no(explain_part(whole, part.low, part.high), error_bound);
}

class Parts {
 public:
  Parts(const Covering& whole, Run& run, CoveringResult& result)
      : whole_(&whole), run_(&run), result_(&result), error_(run.error()) {
    // Any part could be the one whose schedule is missed, and each group ends at most one.
    run.set_error(error_ / static_cast<double>(whole.groups().size()));
  }
  Parts(const Parts&) = delete;
  Parts& operator=(const Parts&) = delete;
  ~Parts() { run_->set_error(error_); }

  // Nothing if the instance does not come apart.
  std::optional<CoveringOutcome> solve() {
    // By how much the groups outside the cut could exceed their needs on the depths outside it.
    auto room = static_cast<std::int64_t>(problems::slack(*whole_));
    std::int64_t least_room = room;
    std::int64_t least_agents = 0;  // doubles with each failure, which bounds the waste
    for (const Covering::Group group : whole_->groups()) {
      room -= problems::slack_around(part_.high, group);
      part_.high += group.count;
      ++part_.end;
      least_room = std::min(least_room, room);
      // Otherwise the part would fail the prefix bound.
      if (room > least_room || (room > 0 && part_.agents() < least_agents)) continue;
      if (part_.agents() == whole_->agents()) return std::nullopt;
      const CoveringOutcome outcome = solve_part(room);
      if (!outcome.found && room == 0)
        return refute_whole(*whole_, part_, outcome.error_bound > 0 ? error_ : 0, *run_, *result_);
      result_->certificate.reset();
      least_agents = outcome.found ? 0 : 2 * part_.agents();
      if (outcome.found) part_ = {part_.end, part_.end, part_.high, part_.high};
    }
    result_->method = method_;
    return CoveringOutcome::yes(builder_ ? std::move(*builder_).finish() : Schedule{});
  }

 private:
  CoveringOutcome solve_part(std::int64_t room) {
    const Reservation reservation(
        run_->memory(),
        16 * static_cast<double>(part_.agents()) + 96 * static_cast<double>(part_.end - part_.begin),
        "A part of the instance");
    const Covering instance =
        problems::shifted(std::span(whole_->groups()).first(part_.end).subspan(part_.begin), -2 * part_.low);
    CoveringOutcome outcome = solve_linearly(instance, *run_, *result_);
    if (!outcome.found && room <= most_room_for_effort)
      outcome = solve_exactly(instance, std::move(outcome), *run_, *result_);
    if (!outcome.found) return outcome;
    if (part_.agents() > most_agents_)
      std::tie(most_agents_, method_) = std::pair(part_.agents(), result_->method);
    if (run_->wants_witness()) {
      if (!builder_) builder_.emplace(*whole_);
      place_part(*whole_, part_, outcome.witness, *builder_);
    }
    return CoveringOutcome::yes({});
  }

  const Covering* whole_;
  Run* run_;
  CoveringResult* result_;
  double error_;  // of the whole
  Part part_;
  std::optional<reductions::ScheduleBuilder> builder_;
  std::int64_t most_agents_ = 0;  // in a part so far
  std::string method_;            // of that part
};

}  // namespace

std::optional<CoveringOutcome> solve_by_parts(const Covering& covering, Run& run, CoveringResult& result) {
  return Parts(covering, run, result).solve();
}

}  // namespace pinmatch::engine
