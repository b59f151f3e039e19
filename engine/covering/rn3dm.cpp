// RN3DM, through its reduction. The padding would only be taken off again, so it is left out.
#include "reductions/rn3dm_to_covering.hpp"

#include "engine/covering/chooser.hpp"
#include "engine/runtime/answer.hpp"

namespace pinmatch {

Rn3dmResult solve(const Rn3dm& rn3dm, const Options& options) {
  engine::Run run(options);
  return engine::answer_with<Rn3dmResult>(run, [&](Rn3dmResult& result) {
    result.method = "reduction";
    const engine::Reservation reservation(run.memory(), 128 * static_cast<double>(rn3dm.numbers().size()),
                                          "The reduction");
    CoveringResult image;
    engine::solve_into(reductions::padded_image(rn3dm, 0), run, image);
    result.certificate = std::move(image.certificate);
    if (std::string obstacle = reductions::find_trivial_obstacle(rn3dm); !obstacle.empty())
      return engine::say_no(result, std::move(obstacle));
    result.method = image.method;
    if (image.answer == Answer::no) {
      return engine::say_no(
          result, "The numbers reduce to agents that have no schedule with two visits. " + image.reason,
          image.error_bound);
    }
    if (run.wants_witness()) {
      result.triples = reductions::schedule_to_triples(rn3dm, image.schedule);
      engine::insist(verify(rn3dm, result.triples));
    }
    engine::say_yes(result);
  });
}

}  // namespace pinmatch
