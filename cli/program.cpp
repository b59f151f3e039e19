#include "cli/program.hpp"

#include <malloc.h>

#include <exception>
#include <new>
#include <vector>

#include "cli/packing.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::cli {
namespace {

// What may differ between processes that read the same command line.
struct Settings {
  std::uint64_t seed;
  std::uint64_t memory_limit;
};

ExitStatus lead(int count, const char* const* words, World* world) {
  Output output = Output::standard();
  std::optional<Arguments> arguments = parse_arguments(count, words, output);
  ExitStatus status = answered;
  if (arguments) {
    // A wrong PINMATCH_KERNEL is reported whether or not this instance gets as far as a kernel.
    system_info();
    arguments->world = world;
    for (int i = 0; world != nullptr && i < count; ++i) world->command_line.append(words[i]).push_back('\0');
    status = arguments->command(*arguments, output);
  }
  output.flush();
  return status;
}

ExitStatus follow(World& world) {
  std::string order;
  world.broadcast(order);
  if (order.empty()) return answered;
  world.broadcast(world.input);
  world.has_enlisted = true;
  std::string_view rest = order;
  const auto settings = unpack<Settings>(rest);
  std::vector<const char*> words;
  for (; !rest.empty(); rest.remove_prefix(rest.find('\0') + 1)) words.push_back(rest.data());
  Output unused;
  Arguments arguments = parse_arguments(static_cast<int>(words.size()), words.data(), unused).value();
  try {
    system_info();
  } catch (const InvalidInput& invalid) {
    throw Failure(invalid.what());  // only this machine's, so it must be told
  }
  arguments.world = &world;
  arguments.quiet = true;
  arguments.options.seed = settings.seed;
  arguments.options.memory_limit = settings.memory_limit;
  arguments.command(arguments, unused);
  return answered;
}

// The others may be waiting for this process anywhere.
ExitStatus complain(const std::string& message, ExitStatus status, World* world) {
  const std::string who =
      world != nullptr && world->rank() != 0 ? fmt::format("rank {}: ", world->rank()) : "";
  tell(who + message);
  if (world != nullptr && (world->has_enlisted || world->rank() != 0)) world->abort(status);
  return status;
}

ExitStatus run_and_report(int count, const char* const* words, World* world) {
  try {
    return world == nullptr || world->rank() == 0 ? lead(count, words, world) : follow(*world);
  } catch (const Failure& failure) {
    return complain(failure.what(), bad_input, world);
  } catch (const InvalidInput& invalid) {
    // The library throws this in all processes alike, and in step.
    return world == nullptr || world->rank() == 0 ? complain(invalid.what(), bad_input, nullptr) : answered;
  } catch (const std::bad_alloc&) {
    return complain(
        "out of memory; if the instance itself fits, a lower --memory-limit makes the solver plan for less",
        not_answered, world);
  } catch (const std::exception& error) {
    return complain(
        error.what() +
            std::string("\npinmatch: this is a fault in pinmatch; please report it with the input"),
        not_answered, world);
  }
}

}  // namespace

Options enlist(const Arguments& arguments) {
  Options options = arguments.options;
  World* world = arguments.world;
  if (world == nullptr) return options;
  if (world->rank() == 0) {
    if (options.memory_limit == 0) options.memory_limit = system_info().memory_limit;
    std::string order;
    pack(order, Settings{options.seed, options.memory_limit});
    order += world->command_line;
    world->has_enlisted = true;
    world->broadcast(order);
    world->broadcast(world->input);
  }
  options.cluster = {world->rank(), world->size(),
                     [world](std::uint64_t* values, std::size_t count) { world->sum(values, count); }};
  return options;
}

int run_program(int count, const char* const* words, World* world) {
#ifdef M_MMAP_THRESHOLD
  // Left to itself glibc raises this threshold and keeps large freed buffers, which would pass
  // --memory-limit.
  mallopt(M_MMAP_THRESHOLD, 1 << 18);
#endif
  const ExitStatus status = run_and_report(count, words, world);
  if (world != nullptr && world->rank() == 0 && !world->has_enlisted) {
    std::string dismissal;
    world->broadcast(dismissal);
  }
  return status;
}

}  // namespace pinmatch::cli
