#include "cli/flags/hints.hpp"

#include "cli/terminal/failure.hpp"

namespace pinmatch::cli {

std::string with_hint(const Diagnostic& diagnostic) {
  std::string text = to_string(diagnostic);
  switch (diagnostic.setting) {
    case Diagnostic::Setting::visits: return text + " (see --visits)";
    case Diagnostic::Setting::sides:
      return text + (diagnostic.is_guess ? " (see --general, --bipartite and --format)"
                                         : " (see --general and --bipartite)");
    case Diagnostic::Setting::scale: return text + " (see --scale and --round)";
    case Diagnostic::Setting::target: return text + " (see --target)";
    case Diagnostic::Setting::format: return text + " (see --format)";
    case Diagnostic::Setting::columns: return text + " (see --columns)";
    case Diagnostic::Setting::json: return text + " (see --json)";
    case Diagnostic::Setting::graph: return text + " (see --graph)";
    case Diagnostic::Setting::none: break;
  }
  return text;
}

void tell_warning(Diagnostic diagnostic) {
  diagnostic.message.insert(0, diagnostic.is_guess ? "note: " : "warning: ");
  tell(with_hint(diagnostic));
}

}  // namespace pinmatch::cli
