#include "cli/flags/hints.hpp"

#include "cli/terminal/failure.hpp"

namespace pinmatch::cli {

std::string with_hint(const Diagnostic& diagnostic) {
  std::string text = to_string(diagnostic);
  switch (diagnostic.setting) {
    case Diagnostic::Setting::visits: return text + " (see --visits)";
    case Diagnostic::Setting::general: return text + " (see --general)";
    case Diagnostic::Setting::scale: return text + " (see --scale)";
    case Diagnostic::Setting::target: return text + " (see --target)";
    case Diagnostic::Setting::none: break;
  }
  return text;
}

void tell_warning(Diagnostic diagnostic) {
  diagnostic.message.insert(0, "warning: ");
  tell(with_hint(diagnostic));
}

}  // namespace pinmatch::cli
