#include "cli/reports/images.hpp"

#include "cli/reports/printing.hpp"
#include "io/base/json_line.hpp"
#include "io/writers/instances.hpp"

namespace pinmatch::cli {

void print_instance(const Covering& covering, bool as_json) {
  print_page([&](io::Page& page) { io::write_instance(page, covering, as_json); });
}

void print_instance(const LongEwpmInstance& image) {
  print_page([&](io::Page& page) {
    io::write_dimacs(page, image.graph, image.target, [&](std::int64_t exponent) {
      page.write(image.weights[static_cast<std::size_t>(exponent)]);
    });
  });
}

void print_instance(const GraphFile& original, const EwpmInstance& image) {
  print_page([&](io::Page& page) {
    io::write_names(page, original, image.graph);
    io::write_dimacs(page, image.graph, std::to_string(image.target.value),
                     [&](std::int64_t weight) { page.write(weight); });
  });
}

void print_schedule(const Schedule& schedule, bool as_json) {
  print_page([&](io::Page& page) {
    if (as_json) {
      io::JsonLine json(page);
      json.list("schedule", schedule);
      return json.finish();
    }
    page.write_separated(schedule);
    page.write("\n");
  });
}

}  // namespace pinmatch::cli
