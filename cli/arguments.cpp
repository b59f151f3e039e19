#include "cli/arguments.hpp"

#include <CLI/CLI.hpp>
#include <limits>
#include <sstream>

#include "cli/commands/commands.hpp"
#include "cli/input/words.hpp"
#include "cli/option_values.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::cli {
namespace {

constexpr const char* program_footer = R"(Examples:
  pinmatch solve 2 3 4 8 8 11 13 15
  pinmatch verify 1 3 5 --schedule 3,2,1,1,2,3
  pinmatch match graph.mtx --target 42
  pinmatch solve --help

Exit status: 0 answered, yes or no; 1 verify found a fault; 2 bad input or
usage; 3 unknown, because of a limit.)";

constexpr const char* solve_footer = R"(Examples:
  pinmatch solve 2 3 4 8 8 11 13 15
  pinmatch solve 56x19 60x23 75x22 --method algebraic --stats
  pinmatch solve 38x27 60x6 77x20 106x11 --margin
  pinmatch solve --file agents.csv --json --time-limit 60)";

constexpr const char* verify_footer = R"(Examples:
  pinmatch verify 1 3 5 --schedule 3,2,1,1,2,3
  pinmatch solve 2 3 5 --json | pinmatch verify 2 3 5 --result -)";

constexpr const char* match_footer = R"(Examples:
  pinmatch match graph.mtx                      any perfect matching
  pinmatch match graph.mtx --target 42
  pinmatch match pairs.csv --counts red:3,blue:5
  pinmatch match friends.csv --general --spectrum
  pinmatch match prices.csv --scale 100 --target 1999      for a total of 19.99)";

constexpr const char* inspect_footer = R"(Examples:
  pinmatch inspect 117x37 121x62 157x29
  pinmatch inspect --graph graph.mtx --spectrum --threads 8)";

constexpr const char* info_footer = R"(Example:
  PINMATCH_KERNEL=portable pinmatch info --json)";

class Parser {
 public:
  Parser() : app_("Exact matching and pinwheel covering.", "pinmatch") {
    app_.footer(program_footer);
    app_.set_version_flag(
        "--version", [] { return "pinmatch " + system_info().version; }, "Print the version");
    app_.require_subcommand(0, 1);
    app_.get_formatter()->column_width(28);
    add_solve();
    add_verify();
    add_match();
    add_inspect();
    add_command("info", "Show the version, the kernels and the default limits", info_footer, run_info);
  }

  std::optional<Arguments> parse(int count, const char* const* words, Output& output) {
    try {
      app_.parse(count, words);
    } catch (const CLI::Success& request) {
      std::ostringstream text;
      app_.exit(request, text);
      output.write(text.str());
      return std::nullopt;
    } catch (const CLI::ParseError& error) {
      throw Failure(usage_fault(error, count > 1 ? words[1] : ""));
    }
    if (arguments_.command == nullptr) throw Failure("no command given\n\n" + app_.help());
    return arguments_;
  }

 private:
  using Store = std::function<void(const std::string&)>;

  std::string usage_fault(const CLI::ParseError& error, const std::string& first_word) const {
    if (!app_.get_subcommands().empty()) {
      return printable(error.what()) + "; see pinmatch " + app_.get_subcommands().front()->get_name() +
             " --help";
    }
    std::string names;
    for (const CLI::App* command : app_.get_subcommands({}))
      names += (names.empty() ? "" : ", ") + command->get_name();
    return in_quotes(first_word) + " is not a command; begin with one of " + names +
           ", or see pinmatch --help";
  }

  CLI::App* add_command(const char* name, const char* summary, const char* footer,
                        decltype(Arguments::command) run) {
    CLI::App* command = app_.add_subcommand(name, summary)->footer(footer);
    command->parse_complete_callback([this, run] { arguments_.command = run; });
    command->add_flag("--json", arguments_.json, "Write one line of JSON");
    command->add_flag("--quiet", arguments_.quiet, "Show no progress bar");
    return command;
  }

  static CLI::Option* add_value(CLI::App* command, const char* flag, const char* kind, const char* help,
                                const Store& store) {
    return command->add_option_function<std::string>(flag, store, help)->type_name(kind);
  }

  static CLI::Option* add_text(CLI::App* command, const char* flag, const char* kind, const char* help,
                               std::optional<std::string>& value) {
    return add_value(command, flag, kind, help, [&value](const std::string& text) { value = text; });
  }

  void add_instance(CLI::App* command) {
    CLI::Option* agents =
        command->add_option("agents", arguments_.agents, "Frequencies; FxC is C agents with frequency F");
    agents->type_name("F|FxC");
    add_text(command, "--file", "FILE", "Read the agents from text, CSV or JSON; - is standard input",
             arguments_.file)
        ->excludes(agents);
  }

  void add_limits(CLI::App* command) {
    Options& options = arguments_.options;
    add_value(command, "--threads", "N", "Default: OMP_NUM_THREADS, else all CPUs",
              [&](const std::string& text) {
                options.threads = static_cast<int>(parse_whole("--threads", text, 1, 4096));
              });

    add_value(command, "--error", "P", "Accepted chance of a wrong no; default 1e-12",
              [&](const std::string& text) { options.error = parse_error_bound(text); });
    add_value(command, "--time-limit", "SECONDS", "Answer unknown after this long",
              [&](const std::string& text) { options.time_limit = parse_time_limit(text); });
    add_value(command, "--memory-limit", "SIZE", "Such as 500M; default: half of the memory",
              [&](const std::string& text) { options.memory_limit = parse_memory_limit(text); });
  }

  void add_solver_options(CLI::App* command) {
    command->add_flag_callback(
        "--decide", [this] { arguments_.options.witness = false; }, "Answer without finding a witness");
    add_limits(command);
    add_value(command, "--seed", "S|random", "For the random choices; default 0",
              [this](const std::string& text) {
                arguments_.options.seed = parse_seed(text);
                arguments_.has_random_seed = text == "random";
              });
    command->add_flag("--stats", arguments_.stats, "Add the time, the plan and the kernel");
  }

  void add_solve() {
    CLI::App* command = add_command("solve", "Give each of n agents two of 2n slots, its frequency apart",
                                    solve_footer, run_solve);
    add_instance(command);
    add_value(command, "--method", "NAME", "auto, algebraic, greedy, search or brute-force",
              [this](const std::string& text) { arguments_.options.method = parse_method(text); });
    command->add_flag("--margin", arguments_.margin,
                      "How much longer every recovery could be, or must be shorter");
    add_solver_options(command);
  }

  void add_verify() {
    CLI::App* command = add_command("verify", "Check a schedule or a certificate", verify_footer, run_verify);
    add_instance(command);
    CLI::Option* result = add_text(command, "--result", "FILE",
                                   "What solve --json wrote; - is standard input", arguments_.result_file);
    add_text(command, "--schedule", "A,B,...", "The agent in each slot, numbered from 1", arguments_.schedule)
        ->excludes(result);
  }

  void add_goal(CLI::App* command, CLI::Option* graph) {
    using Limits = std::numeric_limits<std::int64_t>;
    CLI::Option* target = add_value(
        command, "--target", "W", "The total weight, after --scale", [this](const std::string& text) {
          arguments_.target = parse_whole("--target", text, Limits::min(), Limits::max());
        });
    CLI::Option* counts = add_text(command, "--counts", "COLOUR:N,...",
                                   "Edges per colour; unlisted colours fill the rest", arguments_.counts);
    CLI::Option* spectrum =
        command->add_flag("--spectrum", arguments_.spectrum, "Every weight that a perfect matching has");
    CLI::Option* general = command->add_flag("--general", arguments_.general,
                                             "Read a symmetric matrix or a CSV as an undirected graph");
    CLI::Option* scale = add_value(command, "--scale", "N", "Multiply the weights by N to make them whole",
                                   [this](const std::string& text) {
                                     arguments_.scale = parse_whole("--scale", text, 1, Limits::max());
                                   });
    spectrum->excludes(target);
    counts->excludes(target, spectrum, scale);
    if (graph == nullptr) return;
    for (CLI::Option* option : {target, counts, spectrum, general, scale}) option->needs(graph);
  }

  void add_match() {
    CLI::App* command =
        add_command("match", "Find a perfect matching of an exact weight or exact colour counts",
                    match_footer, run_match);
    add_text(command, "graph", "FILE", "Matrix Market, DIMACS or CSV; - is standard input", arguments_.graph)
        ->required();
    add_goal(command, nullptr);
    add_solver_options(command);
  }

  void add_inspect() {
    CLI::App* command = add_command("inspect", "Show the engine's plan and its cost, without carrying it out",
                                    inspect_footer, run_inspect);
    add_instance(command);
    CLI::Option* graph =
        add_text(command, "--graph", "FILE", "Plan for match on this graph instead", arguments_.graph);
    graph->excludes("--file")->excludes("agents");
    add_goal(command, graph);
    add_limits(command);
  }

  CLI::App app_;
  Arguments arguments_;
};

}  // namespace

std::optional<Arguments> parse_arguments(int count, const char* const* words, Output& output) {
  return Parser().parse(count, words, output);
}

}  // namespace pinmatch::cli
