#include <fmt/format.h>

#include "cli/commands/commands.hpp"

namespace pinmatch::cli {

ExitStatus run_info(const Arguments& arguments, Output& output) {
  const SystemInfo info = system_info();
  if (arguments.json) {
    JsonLine json(output);
    json.text("version", info.version);
    json.list("kernels", info.kernels, json_string);
    json.text("kernel", info.kernel);
    json.raw("threads", std::to_string(info.threads));
    json.raw("memory_limit", std::to_string(info.memory_limit));
    json.finish();
  } else {
    output.line("pinmatch {}", info.version);
    output.table("<<", {{"kernels", fmt::to_string(fmt::join(info.kernels, ", "))},
                        {"kernel in use", info.kernel},
                        {"threads", std::to_string(info.threads)},
                        {"memory limit", fmt::format("{} MiB", info.memory_limit >> 20U)}});
  }
  return answered;
}

}  // namespace pinmatch::cli
